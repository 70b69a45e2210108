use std::f64::consts::PI;

use super::*;
use crate::case::table::{Readings, Selection};

fn names() -> Names {
    let table = Arc::new(Readings::read(b"0,0\n2,4", &Selection::default()).and_then(Table::new).unwrap());
    Names {
        constants: vec![("c1".into(), 0.1), ("w₀".into(), 7.0), ("X_".into(), 2.0)],
        tables: vec![("amplitude".into(), table)],
        ..Names::default()
    }
}

fn parse(text: &str) -> Result<Expression, String> {
    Expression::parse(text, "xt", &names())
}

const READINGS: [(&str, f64); 39] = [
    ("-x^2", -9.0),
    ("2^3^2", 512.0),
    ("1/2", 0.5),
    ("2^-1", 0.5),
    ("2^-1*4", 2.0),
    ("-2**2", -4.0),
    ("1E-3 + .5 + 2.", 2.501),
    ("8/4/2 - 1 - 1", -1.0),
    ("2*-x + +1", -5.0),
    ("2·π − x × 1e−1", 2.0 * PI - 0.3),
    ("−x² + [t + 1]³", -5.625),
    ("x > 2 and not t >= 1", 1.0),
    ("x < 2 || x ≠ 3", 0.0),
    ("1 + 1 == 2", 1.0),
    ("0 < x < 2", 0.0),
    ("2 < x ≤ 3 < 4", 1.0),
    ("if(x < 1, sqrt(-x), 5)", 5.0),
    ("min(x, 7, t, 2) + max(1, x)", 3.5),
    ("arctan(1) + atan2(1, -1)", PI),
    ("log(e) + log10(100) + abs(-1) + sign(-x)", 3.0),
    ("mod(-t, 2) + 7 % 4", 4.5),
    ("amplitude(t) * c1", 0.1),
    ("if(x > 2, w₀, amplitude(x))", 7.0),
    ("sin(pi/6) + cos(0) + exp(0) + tanh(inf)", 3.5),
    ("step(x) + floor(t) + ceil(t)", 2.0),
    ("pow(x, t)^2", 3.0),
    ("0.2*np.clip(x, 0, 2)*np.sin(math.pi/2) + numpy.maximum(t, 1)", 1.4),
    ("np.where((x > 2) & ~(t > 1) | (x < 0), np.heaviside(x - 3, 0.25), 9)", 0.25),
    ("scipy.special.erf(t) - 0.5204998778130465 + erfc(0)", 1.0),
    ("0.25.*x.^2./t + (x ~= 3);", 4.5),
    ("2.^x + 2.*t + 3./x", 10.0),
    ("t < 1 ? x[0]/2 : 0", 1.5),
    ("t > 1 ? 1 : x > 4 ? 2 : 3 + 1", 4.0),
    ("std::fabs(-0.5f) * M_PI + fmod(-x, 2)", PI / 2.0 - 1.0),
    ("2.0d-1*X_ + 1.D0", 1.4),
    ("DSQRT(4.0_dp) + MAX(1, 2) + dabs(-t)", 4.5),
    ("(1.lt.x .AND. t.ge.0.5) + (x /= 3)", 1.0),
    ("conditional(lt(t, 1), x, 0)", 3.0),
    ("x\n\t+\u{a0}t", 3.5),
];

#[test]
fn expressions_read_as_mathematics_does() {
    for (text, expected) in READINGS {
        let value = parse(text).unwrap().at([3.0, 0.0, 0.5]);
        assert!((value - expected).abs() <= 1e-15 * expected.abs(), "{text} = {value}");
    }
}

#[test]
fn a_mistake_has_a_caret_under_it() {
    assert_eq!(parse("π·atn(x)").unwrap_err(), "unknown function `atn`; did you mean `atan`?\n    π·atn(x)\n      ^^^");
    for (text, words, column) in [
        ("C1*x", "did you mean `c1`", 0),
        ("2x", "write a product with *", 1),
        ("x(1 - t)", "not a function", 0),
        ("(x + 1", "never closed", 0),
        ("x + 1)", "never opened", 5),
        ("x +", "missing here", 3),
        ("", "missing here", 0),
        ("0,5*x", "decimals with a point", 1),
        ("1.2.3", "not a number", 0),
        ("x + y", "depends on x and t", 4),
        ("sin x", "write sin(…)", 0),
        ("if(x, 1)", "takes 3 arguments, not 2", 0),
        ("|x|", "write abs", 0),
        ("2*time", "did you mean `t`", 2),
        ("T", "did you mean `t`", 0),
        ("x > 1 ? 2", "has no `:`", 6),
        ("1 if x else 0", "if(condition, a, b)", 2),
        ("sin(0,5*x)", "decimals with a point", 0),
    ] {
        let message = parse(text).unwrap_err();
        assert!(message.contains(words) && message.lines().nth(2).unwrap().find('^') == Some(4 + column), "{message}");
    }
}

#[test]
fn a_comma_that_may_be_a_decimal_one_is_doubted() {
    for text in ["max(0,5, x)", "min(x,0,5)", "min(t, 1,5*x)", "max(-0,25,x)"] {
        assert!(parse(text).unwrap().warning.is_some_and(|words| words.contains("comma")), "{text}");
    }
    for text in ["max(0,5*t)", "max(0, 5, x)", "min(x,1,2*t)", "clip(t, 0,5)", "max(0.5,1.5, x)"] {
        assert_eq!(parse(text).unwrap().warning, None, "{text}");
    }
}

#[test]
fn a_users_name_hides_a_built_in_one() {
    let Names { tables, .. } = names();
    let own = Names {
        constants: vec![("erfc".into(), 3.0), ("M_PI".into(), 3.0)],
        tables: vec![("erf".into(), tables[0].1.clone())],
        ..Names::default()
    };
    assert_eq!(Expression::parse("erf(1)*erfc*M_PI", "", &own).unwrap().constant(), Some(18.0));
}

#[test]
fn bounds_hold_every_value_and_close_in_on_it() {
    let mut random = fastrand::Rng::with_seed(5);
    let more = [
        "sin(7*t)*cos(t)",
        "mod(t, 0.3) - fmod(-t, 0.7)",
        "(t - 1)^2/(t - 3)",
        "tan(3*t)",
        "atan2(t - 1, -1)",
        "cosh(t - 1)",
    ];
    for text in READINGS.map(|(text, _)| text).into_iter().chain(more) {
        let expression = parse(text).unwrap();
        let mut bounds = Bounds::new(&expression);
        for _ in 0..200 {
            let (from, span) = (0.01 + random.f64(), 0.99 * random.f64().powi(3));
            let ([low, high], t) = (bounds.over(3.0, [from, from + span]), from + span * random.f64());
            let value = expression.at([3.0, 0.0, t]);
            assert!(low - 1e-12 <= value && value <= high + 1e-12, "{text} at {t}");
            assert_eq!(bounds.over(3.0, [t, t]), [value; 2], "{text}");
        }
    }
}

#[test]
fn length_and_nesting_have_limits() {
    for text in ["(".repeat(5000), "-".repeat(5000), "2^".repeat(5000), "sin(".repeat(4000)] {
        assert!(parse(&text).unwrap_err().contains("limit of 200"));
    }
    assert!(parse(&"1+".repeat(20_000)).unwrap_err().contains("limit of 20000"));
    assert!(parse(&format!("{}x{}", "0<(".repeat(60), ")<1".repeat(60))).unwrap_err().contains("limit of 20000"));
    assert_eq!(parse(&format!("{}1", "1+".repeat(9000))).unwrap().constant(), Some(9001.0));
}

#[test]
fn a_table_read_outside_its_range_is_named_and_never_hidden() {
    for text in
        ["amplitude(x)", "min(amplitude(x), 1)", "max(1, amplitude(x))", "if(amplitude(x) > 0, 1, 2)", "amplitude(x)^0"]
    {
        let expression = parse(text).unwrap();
        assert!(expression.at([3.0, 0.0, 0.0]).is_nan(), "{text}");
        assert!(expression.table_overrun([3.0, 0.0, 0.0]).unwrap().contains("`amplitude` is read at 3"));
    }
}

#[test]
fn the_series_are_within_a_few_ulps_of_the_library() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut x: Vec<f64> =
        (0..400_000).map(|i| (random.f64() - 0.5) * [1.0, 4.0, 12.0, 1e-3, 1600.0, 4e5][i % 6]).collect();
    x.extend((1..200).map(|k| f64::from(k) * PI / 2.0).chain([0.0, 1e-300, 1e300, f64::INFINITY, f64::NAN]));
    type Library = fn(f64) -> f64;
    let functions: [(&str, Library, u64); 5] = [
        ("atan", f64::atan, 2),
        ("exp", f64::exp, 1),
        ("sin", f64::sin, 2),
        ("cos", f64::cos, 2),
        ("tanh", f64::tanh, 4),
    ];
    for (name, library, ulps) in functions {
        let mut values = vec![0.0; x.len()];
        parse(&format!("{name}(x)")).unwrap().fill(&x, 0.0, &mut values);
        for (&x, value) in x.iter().zip(values) {
            let near = value.to_bits().abs_diff(library(x).to_bits()) <= ulps;
            assert!(near || (value.is_nan() && library(x).is_nan()), "{name}({x}) = {value}, not {}", library(x));
        }
    }
}

#[test]
fn fuzz_expression_reader() {
    let pieces = [
        "(",
        ")",
        "^",
        "-",
        "x",
        "t",
        ",",
        "<",
        "1e",
        ".",
        "π",
        "²",
        "if(",
        "min(",
        "amplitude(",
        " and ",
        "9",
        "*",
        "",
    ];
    crate::text::fuzz::run(&READINGS.map(|(text, _)| text), &pieces, |bytes| {
        let Ok(expression) = parse(&crate::text::decode(bytes)) else { return false };
        let (x, mut values) = ([-1.0, 0.0, 0.7, 2.0, 3.0], [0.0; 5]);
        expression.fill(&x, 0.5, &mut values);
        let alone = x.map(|x| expression.at([x, 0.0, 0.5]));
        assert!(values.iter().zip(alone).all(|(&a, b)| a == b || (a.is_nan() && b.is_nan())), "{expression:?}");
        true
    });
}

#[test]
fn a_period_that_is_no_binary_fraction_repeats_exactly() {
    for period in [0.2, 0.1, 0.3, 0.7, 1.0 / 3.0] {
        let phase = Expression::parse(&format!("mod(t, {period})"), "t", &Names::default()).unwrap();
        let steps = Steps::new(1000.0 * period, 4000).unwrap();
        for step in 0..=4000 {
            let expected = (step % 4) as f64 * period / 4.0;
            assert!((phase.at([0.0, 0.0, steps.time(step)]) - expected).abs() < 1e-12, "{period}, step {step}");
        }
    }
}
