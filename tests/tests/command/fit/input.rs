//! Records and keys that a fit must refuse, or take as they are.

use super::*;

#[test]
fn keys_that_cannot_be_fitted_are_refused() {
    let (desk, _) = Desk::with_beam();
    for (arguments, phrase) in [
        ("--free material.bta", "did you mean `material.beta`"),
        ("--free geometry.width", "changes the mesh"),
        ("--free geometry.initial_crack", "changes the mesh"),
        ("--free constants.h --set constants.h=2.5 --set mesh.size=h", "constants.h: it changes the mesh"),
        ("--free time.steps", "no number that can vary"),
        ("--free material.beta --set material.beta=3+x/100", "put a constant"),
        ("--free material.beta,material.tensile_strength", "is free already"),
        ("--free material.k_c", "gives material.gamma in its place"),
        ("--free constants.absent", "give it a first guess"),
        ("--free material.kink --set material.softening=linear", "has a kink"),
        ("--free material.gamma --law 5", "a free law takes its place"),
        ("--law 2", "from 3 to 40 points"),
        ("--free ,", "nothing is free"),
    ] {
        desk.assert_refused(&format!("fit beam.toml {arguments}"), &[phrase]);
    }
    desk.assert_refused(&format!("fit beam.toml true.toml {THREE} {OPENED}"), &["true: the case has no record"]);
    assert!(!desk.path("results").exists());
}

#[test]
fn records_that_would_give_wrong_constants_are_refused() {
    let (desk, curve) = Desk::with_beam();
    let fit = format!("fit beam.toml {THREE}");
    desk.assert_refused(&format!("{fit} {OPENED} --set load.cmod=0.2*t"), &["ends before the record", "reaches 0.2,"]);
    desk.assert_refused(&format!("{fit} --set measured.columns=[2,1]"), &["seem to be swapped"]);
    for factors in [[1.0, 1e-3], [1e3, 1.0], [1e-3, 1.0]] {
        desk.record("record.csv", curve.iter().map(|[x, force]| [x * factors[0], force * factors[1]]));
        desk.assert_refused(&fit, &["units seem to differ"]);
    }
    desk.record("record.csv", [5, 30, 100].map(|row| curve[row]));
    desk.assert_refused(&fit, &["only 3 usable points for 3 unknowns"]);
}

#[test]
fn a_long_record_with_unloading_loops_is_ordinary() {
    let (desk, curve) = Desk::with_beam();
    let mut points = Vec::new();
    for (row, [[x0, f0], [x1, f1]]) in curve.array_windows().enumerate() {
        let shares = || (0..250).map(|i| f64::from(i) / 250.0);
        if row % 100 == 50 {
            points.extend(shares().map(|share| (2.0 * share - 1.0).abs()).map(|left| [x0 * left, f0 * left]));
        }
        points.extend(shares().map(|share| [x0 + share * (x1 - x0), f0 + share * (f1 - f0)]));
    }
    desk.record("record.csv", points);
    assert_recovers(&desk.fit(&format!("beam.toml {THREE}")), &TRUTH, 0.005);
}
