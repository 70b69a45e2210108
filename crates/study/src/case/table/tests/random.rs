//! Known numbers, written in random layouts. The reader may refuse, but must not give other numbers without a warning.

use fastrand::Rng;

use super::super::{Column, Readings, Selection};

const NAMES: [&str; 7] = ["Time", "Axial Force", "Stroke", "Scan #", "Strain 1", "CMOD (mm)", "Crack length"];
const UNITS: [&str; 7] = ["Sec", "kN", "mm", "", "%", "digits", "(in)"];
const TITLES: [&str; 7] = [
    "Ramp of 0.2 mm in 1 s",
    "Run 3, 2026",
    "# made by rig 4",
    "",
    "Width:|50.0|mm",
    "Data|||At:|0.5|s",
    "12 May, lab B",
];

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Mark(&'static str),
    FlushLeft,
    FlushRight,
}

struct Style {
    spacing: Spacing,
    decimal_mark: &'static str,
    thousands_mark: &'static str,
    decimals: usize,
    quotes: bool,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

impl Style {
    fn new(random: &mut Rng) -> Self {
        let marks = [",", ";", "\t", "|", " ", ", "].map(Spacing::Mark);
        let (decimal_mark, other_mark) = pick(random, &[(".", ","), (".", ","), (",", ".")]);
        Self {
            spacing: pick(random, &[&marks[..], &[Spacing::FlushLeft, Spacing::FlushRight]].concat()),
            decimal_mark,
            thousands_mark: pick(random, &["", "", "", other_mark, "\u{a0}"]),
            decimals: random.usize(..5),
            quotes: random.u8(..6) == 0,
        }
    }

    /// Writes a number that is given in units of its last decimal.
    fn number(&self, scaled: i64) -> String {
        let digits = format!("{:01$}", scaled.abs(), self.decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals);
        let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
        let sign = if scaled < 0 { "-" } else { "" };
        let mark = if fraction.is_empty() { "" } else { self.decimal_mark };
        format!("{sign}{}{mark}{fraction}", groups.join(self.thousands_mark))
    }

    fn line<T: AsRef<str>>(&self, cells: impl IntoIterator<Item = T>) -> String {
        let write = |cell: T| match (cell.as_ref(), self.spacing) {
            (text, Spacing::FlushLeft) => format!("{text:<15}"),
            (text, Spacing::FlushRight) => format!("{text:>15}"),
            (text, Spacing::Mark(mark)) if self.quotes || (mark.starts_with(',') && text.contains(',')) => {
                format!("\"{text}\"")
            }
            (text, _) => text.to_owned(),
        };
        let mark = if let Spacing::Mark(mark) = self.spacing { mark } else { "" };
        cells.into_iter().map(write).collect::<Vec<_>>().join(mark) + "\n"
    }
}

struct Sample {
    text: String,
    selection: Selection,
    pairs: Vec<[f64; 2]>,
}

fn sample(random: &mut Rng, rows: usize) -> Sample {
    let style = Style::new(random);
    let width = random.usize(2..6);
    let mut order: Vec<usize> = (0..NAMES.len()).collect();
    random.shuffle(&mut order);
    let mut places: Vec<usize> = (0..width).collect();
    let has_header = random.u8(..5) > 0;
    let is_chosen = width > 2 || random.bool();
    if is_chosen {
        random.shuffle(&mut places);
    }
    let choose = |place: usize, by_name: bool| match by_name && has_header {
        true => Column::Named(NAMES[order[place]].to_owned()),
        false => Column::At(place + 1),
    };
    let by_name = random.bool();
    let columns = is_chosen.then(|| [choose(places[0], by_name), choose(places[1], by_name)]);

    let mut header = String::new();
    if has_header {
        for _ in 0..random.usize(..3) {
            let title = pick(random, &TITLES);
            header += &if title.contains('|') { style.line(title.split('|')) } else { format!("{title}\n") };
        }
        header += &style.line(order[..width].iter().map(|&index| NAMES[index]));
        if random.bool() {
            header += &style.line(order[..width].iter().map(|&index| UNITS[index]));
        }
    }
    let mut text = String::new();
    if has_header && random.u8(..4) == 0 {
        text += &style.line(["Specimen", "Peak", "Energy"]);
        for specimen in 1..random.i64(2..5) {
            text += &style.line([specimen.to_string(), style.number(779), style.number(12)]);
        }
    }
    text += &header;

    let size = 10_i64.pow(random.u32(1..8));
    let scale = 10_f64.powi(style.decimals as i32);
    let has_holes = random.u8(..4) == 0;
    let repeats_header = random.u8(..4) == 0;
    let used_rows = if width > 3 && random.u8(..4) == 0 { random.usize(2..=rows) } else { rows };
    let mut argument = 0;
    let mut pairs = Vec::new();
    for row in 0..rows {
        argument += random.i64(1..size);
        let mut scaled: Vec<Option<i64>> = (0..width).map(|_| Some(random.i64(-size..size))).collect();
        scaled[places[0]] = Some(argument);
        if row >= used_rows {
            places[..2].iter().for_each(|&place| scaled[place] = None);
        } else if has_holes && width > 2 && row > 0 && random.bool() {
            scaled[places[2]] = None;
        }
        if let (Some(x), Some(y)) = (scaled[places[0]], scaled[places[1]]) {
            pairs.push([x as f64 / scale, y as f64 / scale]);
        }
        if repeats_header && row % 4 == 3 {
            text += &format!("\n{header}");
        }
        text += &style.line(scaled.iter().map(|cell| cell.map_or_else(String::new, |cell| style.number(cell))));
    }
    text += pick(random, &["", "", "\nEnd of test\n", "Operator: lab 2\n"]);
    Sample { text, selection: Selection { columns, sheet: None }, pairs }
}

#[test]
fn random_layouts_give_the_numbers_that_were_written_or_say_why_not() {
    let samples = std::env::var("TABLE_SAMPLES").map_or(5000, |count| count.parse().unwrap());
    let mut right = 0;
    let mut wrong = Vec::new();
    for seed in 0..samples {
        let mut random = Rng::with_seed(seed);
        let rows = random.usize(3..20);
        let Sample { text, selection, pairs } = sample(&mut random, rows);
        let Ok(readings) = Readings::read(text.as_bytes(), &selection) else { continue };
        let found: Vec<[f64; 2]> =
            readings.argument.values.iter().zip(&readings.value.values).map(|(&x, &y)| [x, y]).collect();
        // These are the two doubts that a file cannot settle.
        let is_warned =
            readings.warnings.iter().any(|warning| warning.contains("thousands") || warning.contains("another table"));
        if found != pairs && !is_warned {
            wrong.push(format!("seed {seed}, {selection:?}:\n{text}gives {found:?}\n"));
        }
        right += u64::from(found == pairs);
    }
    println!("{right} of {samples} were read");
    assert!(wrong.is_empty(), "{} were misread:\n{}", wrong.len(), wrong[..wrong.len().min(6)].join("\n"));
    assert!(right > samples * 8 / 10, "only {right} were read");
}
