//! A program outside the workspace that imports `cohesive` alone.

use cohesive::{Material, Problem, Specimen, Steps};

fn main() -> Result<(), cohesive::Error> {
    let specimen = Specimen::rectangle(2.0, 0.5, [160, 40])?.with_crack(0.1)?;
    let problem = Problem::new(specimen, Material::uniform(100.0, 20.0, 0.5)?, |x, t| 0.04 * t * (2.0 - x))?;
    let mut tips = Vec::new();
    for state in problem.evolve(Steps::new(2.5, 100)?) {
        let state = state?;
        assert!(state.tip() <= state.front());
        tips.push(state.tip());
    }
    tips.dedup();
    assert!(tips.is_sorted() && (3..20).contains(&tips.len()));
    println!("The tip rests at {tips:?}.");
    Ok(())
}
