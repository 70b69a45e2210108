use super::*;

fn system(length: &str, force: &str) -> Units {
    Units::new(Base::parse(length, Dimension::LENGTH).unwrap(), Base::parse(force, Dimension::FORCE).unwrap())
}

/// The factors of customary units are those of NIST Special Publication 811, to its seven digits.
#[test]
fn every_spelling_has_its_size() {
    let spellings: [(Dimension, f64, &str); 17] = [
        (Dimension::LENGTH, 1e-6, "µm|μm|um|micron"),
        (Dimension::LENGTH, 0.0254, "in|in.|inch|\"|[in]"),
        (Dimension::FORCE, 1e3, "kN|KN|kn"),
        (Dimension::FORCE, 10.0, "daN"),
        (Dimension::FORCE, 4.448_222, "lbf|lb"),
        (Dimension::STRESS, 1e6, "MPa|Mpa|N/mm^2|N/mm2|N/mm²|N mm-2|N·mm⁻²|N*mm**-2|N/mm/mm|N/(mm mm)|MN/m^2|Nmm^(-2)"),
        (Dimension::STRESS, 9.806_65e6, "kgf/mm^2|kp/mm2"),
        (Dimension::STRESS, 6.894_757e6, "ksi|KSI|kip/in^2"),
        (Dimension::STRESS, 6.894_757e3, "psi|lbf/in²|lb/in2"),
        (Dimension::ENERGY_PER_AREA, 1e3, "kJ/m²|kJ m^-2|N/mm|kN/m|mJ/mm2|MPa mm|Nmm/mm²"),
        (Dimension::ENERGY_PER_AREA, 175.126_8, "lbf/in|in-lb/in²|in.·lbf/in.^2|psi in"),
        (
            Dimension::STRESS_INTENSITY,
            1e6,
            "MPa√m|MPa √(m)|MPa*sqrt(m)|MPa sqrt m|MPasqrt(m)|MPa m^0.5|MPa.m^.5|MPam^1/2",
        ),
        (
            Dimension::STRESS_INTENSITY,
            1e6,
            "MPa-m½|MPa·m¹ᐟ²|MPa m1/2|MPa m^(1/2)|MPa m^{1/2}|MN m^-3/2|MN/m^1.5|MN·m−3/2",
        ),
        (Dimension::STRESS_INTENSITY, 3.162_278e4, "MPa√mm|N/mm^(3/2)|N/mm^3/2|N mm^-1.5"),
        (Dimension::STRESS_INTENSITY, 1.098_843e6, "ksi√in|ksi-in½|ksi in^0.5|ksi*sqrt(in)"),
        (Dimension::COMPLIANCE, 1e-6, "mm/kN|µm/N|m / MN"),
        (Dimension::ENERGY, 1.0, "J|Nm|N m|kN·mm"),
    ];
    for (dimension, size, texts) in spellings {
        for text in texts.split('|') {
            let unit = Unit::parse(text).unwrap_or_else(|fault| panic!("{text}: {fault}"));
            assert!(unit.dimension == dimension && (unit.size / size - 1.0).abs() < 1e-6, "{text} is {unit:?}");
        }
    }
}

#[test]
fn what_is_no_unit_is_refused_with_the_cause() {
    let faults = [
        ("GPz", "did you mean `GPa`"),
        ("mPa", "did you mean `MPa`"),
        ("Mm", "did you mean `mm`"),
        ("kg/mm2", "write kgf"),
        ("mm/min", "time has no unit"),
        ("m^0.3", "a power that no quantity"),
        ("m^999", "a power that no quantity"),
        ("mm * 2", "at the end of the value"),
        ("N/", "cannot be read"),
        ("(N", "cannot be read"),
    ];
    for (text, cause) in faults {
        let fault = Unit::parse(text).unwrap_err();
        assert!(fault.contains(cause), "{text}: {fault}");
    }
}

#[test]
fn a_system_converts_exactly_and_knows_its_usual_names() {
    let factor = |units: &Units, text: &str| units.factor_from(Unit::parse(text).unwrap()).unwrap();
    let metric = system("mm", "N");
    assert_eq!(["cm", "GPa", "in", "kJ/m²", "N/m"].map(|text| factor(&metric, text)), [10.0, 1e3, 25.4, 1.0, 1e-3]);
    for (length, force, names) in [
        ("mm", "N", "MPa N·mm MPa√mm"),
        ("m", "N", "Pa J Pa√m"),
        ("in", "kip", "ksi kip·in ksi√in"),
        ("cm", "kgf", "kgf/cm² kgf·cm kgf/cm²·√cm"),
    ] {
        let units = system(length, force);
        let Symbols { stress, energy, k, .. } = units.symbols().unwrap();
        assert_eq!(format!("{stress} {energy} {k}"), names);
        assert!([stress, energy, k].iter().all(|symbol| (factor(&units, symbol) - 1.0).abs() < 1e-14));
        assert_eq!(units.show(29.0 * factor(&units, "MPa√m"), Dimension::STRESS_INTENSITY, 6), "29 MPa√m");
    }
    assert_eq!(Units::default().show(917.0, Dimension::STRESS_INTENSITY, 6), "917");
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces = ["m", "Pa", "k", "√", "^", "-", "/", "(", ")", "2", ".", "½", " ", "µ", "sqrt", "²"];
    crate::text::fuzz::run(&["MPa m^(1/2)", "kJ/m²", "in-lb/in2"], &pieces, |bytes| {
        Unit::parse(&String::from_utf8_lossy(bytes)).is_ok()
    });
}
