//! The snapshots that a reviewer reads. They are rounded far above the differences between processors.

use std::panic;

use super::files::{SCALING_HEADER, sampled, scaling_rows};
use super::{BETAS, Solved, jump_table, table};

/// Prints the diff of each snapshot that does not match.
pub(super) fn compare(solved: &Solved) -> bool {
    let mut snapshots =
        vec![("exact_scaling".to_owned(), table(SCALING_HEADER, [0, 0, 4, 6, 6], scaling_rows(solved)))];
    for ((beta, run), exact) in BETAS.into_iter().zip(&solved.runs).zip(&solved.exact) {
        let row = |s: &cohesive::State| [s.time(), s.elastic(), s.plastic(), s.fracture(), s.work(), s.force()];
        let energies = table(
            "t elastic plastic fracture work force",
            [1, 5, 5, 5, 5, 4],
            run.states().iter().step_by(100).map(row),
        );
        snapshots.push((format!("beta_{beta:04}_jumps"), jump_table(run.states(), 6)));
        snapshots.push((format!("beta_{beta:04}_energies"), energies));
        snapshots.push((format!("beta_{beta:04}_exact_jumps"), jump_table(exact, 4)));
    }
    for frame in solved.runs[0].frames() {
        snapshots.push((
            format!("beta_0020_trace_t{:.1}", frame.state.time()),
            table("x u w", [4, 6, 6], sampled(frame, 20)),
        ));
    }

    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(crate::root().join("xtask/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    // insta prints its diff and then panics. The panic itself says nothing more.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let differs = |(name, text): &&(String, String)| {
        panic::catch_unwind(|| insta::assert_snapshot!(name.as_str(), text)).is_err()
    };
    let changed = snapshots.iter().filter(differs).count();
    panic::set_hook(hook);

    match changed {
        0 => println!("All {} snapshots match.", snapshots.len()),
        _ => println!(
            "{changed} of {} snapshots differ. If the change is right: cargo xtask reproduce --accept",
            snapshots.len()
        ),
    }
    changed == 0
}
