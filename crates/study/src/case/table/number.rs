//! Numbers with a decimal point or a decimal comma, and with or without marks between their thousands.

/// The marks between thousands that mean the same in every country.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

/// The decimal mark. The other one may separate thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// What a number's spelling tells of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// It has no mark, as `1500`.
    Plain,
    /// It is a number with this decimal mark only, as `0.5` and `1,000.0` are with a point.
    Needs(Mark),
    /// It has this mark once, before three digits, as `1.500` has. The mark may be of either kind.
    Doubtful(Mark),
}

impl Mark {
    fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

/// `None` if the text is no number with either mark.
pub(super) fn spelling(text: &str) -> Option<Spelling> {
    let has_point = text.contains('.');
    let has_comma = text.contains(',');
    if !has_point && !has_comma {
        return parse(text, Mark::Point).map(|_| Spelling::Plain);
    }
    match (parse(text, Mark::Point), parse(text, Mark::Comma)) {
        (Some(_), Some(_)) => Some(Spelling::Doubtful(if has_point { Mark::Point } else { Mark::Comma })),
        (Some(_), None) => Some(Spelling::Needs(Mark::Point)),
        (None, Some(_)) => Some(Spelling::Needs(Mark::Comma)),
        (None, None) => None,
    }
}

/// The value of a number that has this decimal mark. Fortran's exponent `D` will do.
pub(super) fn parse(text: &str, mark: Mark) -> Option<f64> {
    if (mark == Mark::Point || !text.contains('.'))
        && let Ok(value) = text.parse()
    {
        return Some(value);
    }
    let unsigned = text.strip_prefix(MINUS_SIGNS).or_else(|| text.strip_prefix('+')).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == mark.symbol()) || unsigned.ends_with(',') {
        return None;
    }
    let is_spacer = |c: char| c == mark.other().symbol() || SPACERS.contains(&c);
    let (whole, rest) = unsigned.split_at(unsigned.find(mark.symbol()).unwrap_or(unsigned.len()));
    if rest.contains(is_spacer) || (whole.contains(is_spacer) && !is_grouped(whole.split(is_spacer))) {
        return None;
    }
    let respell = |c: char| match c {
        ',' => '.',
        'd' | 'D' => 'e',
        _ if MINUS_SIGNS.contains(&c) => '-',
        _ => c,
    };
    text.chars().filter(|&c| !is_spacer(c)).map(respell).collect::<String>().parse().ok()
}

/// Whether these are the digits of a whole number in threes, as `12`, `345` and `678` are.
fn is_grouped<'a>(mut groups: impl Iterator<Item = &'a str>) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    let starts_well = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    starts_well && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Whether two neighbouring cells may be one number that was cut at a mark between its thousands.
pub(super) fn may_be_one(left: &str, right: &str) -> bool {
    let thousands = left.trim_start_matches(MINUS_SIGNS);
    let units = right.split(['.', ',']).next().unwrap_or(right);
    is_grouped([thousands, units].into_iter())
}

/// A number in a spelling that is not doubtful.
pub(super) fn unmistakable(value: f64) -> String {
    let text =
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") };
    if matches!(spelling(&text), Some(Spelling::Doubtful(_))) { text + "0" } else { text }
}
