//! Dates and clock times, read as seconds from the first of them.

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// What comes first in a date such as `01/02/2024`.
#[derive(Clone, Copy)]
enum First {
    Day,
    Month,
    /// Even if it has only two digits.
    Year,
}

/// A date, a time, or both.
#[derive(Clone, Copy)]
struct Instant {
    /// In days from a fixed one.
    day: Option<i64>,
    seconds: f64,
    /// The time is like `12:30`, with no date, and so may be in minutes and seconds.
    is_doubtful: bool,
}

/// A column of instants, in seconds from its first.
pub(super) struct Elapsed {
    pub(super) seconds: Vec<f64>,
    /// What was assumed in reading it.
    pub(super) warning: Option<&'static str>,
}

/// Why a column of instants cannot be read.
pub(super) enum Fault {
    /// The text at this index is no instant, or is of another kind than the first.
    Unreadable(usize),
    /// The days and the months could change places.
    TwoOrders,
}

pub(super) fn is_instant(text: &str) -> bool {
    (text.starts_with(|c: char| c.is_ascii_digit()) || text.get(..3).is_some_and(|start| month(start).is_some()))
        && [First::Day, First::Month].into_iter().any(|order| instant(text, order).is_some())
}

/// Whether the text is a date with no time.
pub(super) fn is_date(text: &str) -> bool {
    [First::Day, First::Month].into_iter().any(|order| date(text, order).is_some())
}

/// Reads a column. No test lasts for years, so `24-01-29` and `24-01-30` are a day apart.
pub(super) fn elapsed(texts: &[String]) -> Result<Elapsed, Fault> {
    let span = |elapsed: &Elapsed| elapsed.seconds.iter().fold(0.0, |most, seconds| seconds.abs().max(most));
    let usual = in_usual_order(texts)?;
    let is_better = |other: &Elapsed| other.seconds.is_sorted() && span(other) < span(&usual);
    let year_first = (span(&usual) > 360.0 * DAY).then(|| in_order(texts, First::Year).ok()).flatten();
    Ok(year_first.filter(is_better).unwrap_or(usual))
}

/// Reads the dates in the order that makes all of them valid, or else in the one that makes them rise.
fn in_usual_order(texts: &[String]) -> Result<Elapsed, Fault> {
    match (in_order(texts, First::Day), in_order(texts, First::Month)) {
        (Ok(one), Ok(other)) if one.seconds == other.seconds => Ok(one),
        (Ok(one), Ok(other)) => match (one.seconds.is_sorted(), other.seconds.is_sorted()) {
            (true, false) => Ok(one),
            (false, true) => Ok(other),
            _ => Err(Fault::TwoOrders),
        },
        (Ok(only), Err(_)) | (Err(_), Ok(only)) => Ok(only),
        (Err(one), Err(other)) => Err(Fault::Unreadable(one.max(other))),
    }
}

/// The error is the index of a text that cannot be read.
fn in_order(texts: &[String], order: First) -> Result<Elapsed, usize> {
    let read = |(index, text): (usize, &String)| instant(text, order).ok_or(index);
    let instants: Vec<Instant> = texts.iter().enumerate().map(read).collect::<Result<_, _>>()?;
    let first = *instants.first().ok_or(0_usize)?;
    let mut seconds = Vec::with_capacity(instants.len());
    let mut previous = first;
    let mut midnights = 0;
    for (index, &now) in instants.iter().enumerate() {
        let days = match (first.day, now.day) {
            (Some(start), Some(day)) => day - start,
            (None, None) => {
                midnights += i64::from(previous.seconds < DAY && previous.seconds - now.seconds > DAY / 2.0);
                midnights
            }
            _ => return Err(index),
        };
        // The difference of two times of day is exact only to about 10⁻¹¹ s, so it is rounded to nanoseconds.
        let within_day = ((now.seconds - first.seconds) * 1e9).round() / 1e9;
        seconds.push(days as f64 * DAY + within_day);
        previous = now;
    }
    let warning = if instants.iter().any(|instant| instant.is_doubtful) {
        Some("is read as hours and minutes; if it has minutes and seconds, write 0:12:30 for 12:30")
    } else if midnights > 0 {
        Some("falls back by more than 12 hours, which is read as passing midnight; a date beside the time settles it")
    } else {
        None
    };
    Ok(Elapsed { seconds, warning })
}

fn instant(text: &str, order: First) -> Option<Instant> {
    let Some(colon) = text.find(':') else {
        return Some(Instant { day: Some(date(text, order)?), seconds: 0.0, is_doubtful: false });
    };
    let before_time = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let time = &text[before_time.len()..];
    let written_day = before_time.trim_end_matches([' ', 'T', ',']);
    let day = match written_day.strip_suffix(" days") {
        // This is how pandas writes a duration.
        Some(count) => Some(i64::from(whole(count)?)),
        None if written_day.is_empty() => None,
        None => Some(date(written_day, order)?),
    };
    let is_short = time.matches(':').count() == 1 && time.bytes().all(|byte| byte.is_ascii_digit() || byte == b':');
    Some(Instant { day, seconds: time_of_day(time)?, is_doubtful: is_short && day.is_none() })
}

/// Reads `h:m`, `h:m:s`, `h:m:s:fff` or `m:s.f`, with AM, PM or an offset from UTC after it.
fn time_of_day(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (digits, suffix) = text.split_at(end);
    let sixtieth = |part: &str| {
        let is_two_digits = part.find(['.', ',']).unwrap_or(part.len()) == 2;
        part.replace(',', ".").parse::<f64>().ok().filter(|&value| is_two_digits && value < 61.0)
    };
    let seconds = match digits.split(':').collect::<Vec<_>>()[..] {
        [minutes, seconds] if seconds.contains(['.', ',']) => 60.0 * f64::from(whole(minutes)?) + sixtieth(seconds)?,
        [hours, minutes] => 3600.0 * f64::from(whole(hours)?) + 60.0 * sixtieth(minutes)?,
        [hours, minutes, seconds] if whole(minutes).is_some() => {
            3600.0 * f64::from(whole(hours)?) + 60.0 * sixtieth(minutes)? + sixtieth(seconds)?
        }
        [hours, minutes, seconds, milliseconds] if milliseconds.len() == 3 => {
            time_of_day(&format!("{hours}:{minutes}:{seconds}.{milliseconds}"))?
        }
        _ => return None,
    };
    match suffix.trim() {
        "" | "Z" | "UTC" => Some(seconds),
        "AM" | "am" => Some(seconds % (DAY / 2.0)),
        "PM" | "pm" => Some(seconds % (DAY / 2.0) + DAY / 2.0),
        offset => Some(seconds - utc_offset(offset)?),
    }
}

/// Reads `+01:00` or `-0500` as seconds.
fn utc_offset(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let packed = whole(&digits).filter(|_| digits.len() == 4)?;
    let seconds = f64::from(packed / 100 * 3600 + packed % 100 * 60);
    Some(if text.starts_with('-') { -seconds } else { seconds })
}

/// The number of a month from its English name, which may be cut short.
fn month(word: &str) -> Option<u32> {
    let is_named =
        |name: &str| word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    (1..).zip(MONTHS).find(|(_, name)| is_named(name)).map(|(month, _)| month)
}

fn date(text: &str, order: First) -> Option<i64> {
    let mark = text.chars().find(|c| "-/. ".contains(*c))?;
    let [first, second, third] = text.split(mark).collect::<Vec<_>>()[..] else { return None };
    if let Some(month) = month(first) {
        return day_number(whole(third).filter(|_| third.len() == 4)?, month, whole(second.trim_end_matches(','))?);
    }
    let named_month = month(second);
    // Three numbers between spaces are no date.
    let middle = named_month.or_else(|| whole(second).filter(|_| mark != ' '))?;
    if first.len() == 4 {
        return day_number(whole(first)?, middle, whole(third)?);
    } else if matches!(order, First::Year) {
        return day_number(2000 + whole(first).filter(|_| first.len() == 2)?, middle, whole(third)?);
    }
    let year = match third.len() {
        2 => 2000 + whole(third)?,
        4 => whole(third)?,
        _ => return None,
    };
    match order {
        // No country puts the month first between points.
        First::Month if mark != '.' && named_month.is_none() => day_number(year, whole(first)?, middle),
        _ => day_number(year, middle, whole(first)?),
    }
}

/// The days since a fixed date, in the Gregorian calendar.
fn day_number(year: u32, month: u32, day: u32) -> Option<i64> {
    if !(1..=12).contains(&month) || !(1..=31).contains(&day) {
        return None;
    }
    // Years that start in March have their leap day last, and every five of their months have 153 days.
    let year = i64::from(year) - i64::from(month < 3);
    let months = i64::from((month + 9) % 12);
    Some(365 * year + year / 4 - year / 100 + year / 400 + (153 * months + 2) / 5 + i64::from(day))
}

fn whole(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}
