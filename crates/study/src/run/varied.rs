//! The runs of a sweep: the product of its lists, each with a folder named after its values.

use std::collections::HashSet;

use sha2::{Digest, Sha256};

use crate::Error;
use crate::case::{split_key, split_unit};
use crate::text::{excerpt, tidy};

const MAX_RUNS: usize = 100_000;

/// A key and the values that it takes in a sweep.
#[derive(Debug, Clone)]
pub struct Varied {
    pub(crate) key: String,
    pub(crate) values: Vec<String>,
    /// Why a range may have been meant otherwise.
    pub(crate) warning: Option<String>,
}

impl Varied {
    /// A key and its values, each written as in a setting. A value that comes twice counts once.
    pub fn new(key: &str, values: impl IntoIterator<Item = String>) -> Result<Self, Error> {
        split_key(key)?;
        let mut seen = HashSet::new();
        let values: Vec<String> = values.into_iter().filter(|value| seen.insert(value.clone())).collect();
        if values.is_empty() || values.iter().any(String::is_empty) {
            return Err(Error::at(key, "a value to vary it by is empty"));
        }
        Ok(Self { key: key.to_owned(), values, warning: None })
    }

    /// Reads `KEY=V1,V2,…`, where an item may be a range `FROM:TO:COUNT` or `FROM:TO:COUNT:log`. An item may end in a
    /// unit.
    pub fn parse(option: &str) -> Result<Self, Error> {
        let wrong = |problem: &str| Error::at(format!("--vary {}", excerpt(option)), problem);
        let (key, list) = option.split_once('=').ok_or_else(|| wrong("write KEY=V1,V2,… or KEY=FROM:TO:COUNT"))?;
        let key = key.trim();
        let mut values = Vec::new();
        for item in items(list) {
            values.extend(range_in_units(item).map_err(wrong)?.unwrap_or_else(|| vec![item.to_owned()]));
            if values.len() > MAX_RUNS {
                return Err(wrong(TOO_MANY));
            }
        }
        let warning = items(list).into_iter().find_map(as_in_matlab).or_else(|| unit_on_some(&values));
        let warning = warning.map(|warning| format!("--vary {key}: {warning}"));
        Ok(Self { warning, ..Self::new(key, values)? })
    }
}

const TOO_MANY: &str = "the sweep is past the limit of 100000 runs";

/// Splits at the commas that are outside brackets and quotes.
fn items(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut quote = None;
    let splits = |c: char| {
        match (c, quote) {
            ('"' | '\'', None) => quote = Some(c),
            (_, Some(opening)) if c == opening => quote = None,
            ('(' | '[', None) => depth += 1,
            (')' | ']', None) => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && quote.is_none()
    };
    list.split(splits).map(str::trim).collect()
}

/// The values of a range whose unit, if it has one, follows both of its ends or the whole.
fn range_in_units(item: &str) -> Result<Option<Vec<String>>, &'static str> {
    let mut units = Vec::new();
    let mut parts = Vec::new();
    for part in item.trim_matches(['"', '\'']).split(':') {
        let (amount, unit) = split_unit(part);
        parts.push(amount);
        units.push(unit);
    }
    let unit = match units[..] {
        _ if units.iter().all(Option::is_none) => return range(item),
        [_] => return Ok(None),
        [Some(first), Some(second), None] | [Some(first), Some(second), None, None] if first == second => first,
        [None, None, Some(unit)]
        | [None, None, None, Some(unit)]
        | [None, Some(unit), None]
        | [None, Some(unit), None, None] => unit,
        _ if parts[0].trim().parse::<f64>().is_err() => return Ok(None),
        _ => return Err("a range has one unit, as in 300:500:5 MPa"),
    };
    Ok(range(&parts.join(":"))?.map(|values| values.into_iter().map(|value| format!("{value} {unit}")).collect()))
}

/// A warning about a list such as `30,40,50 ksi`, in which the unit seems meant for all.
fn unit_on_some(values: &[String]) -> Option<String> {
    let unit = values.iter().find_map(|value| split_unit(value).1)?;
    let bare = values.iter().find(|value| value.parse::<f64>().is_ok_and(f64::is_normal))?;
    Some(format!(
        "{bare} has no unit, so it is in the case's units, whether or not that is {unit}; give each value its own"
    ))
}

/// The values of `FROM:TO:COUNT[:log]`, or `None` if the item does not start as a range does.
fn range(item: &str) -> Result<Option<Vec<String>>, &'static str> {
    let parts: Vec<&str> = item.split(':').map(str::trim).collect();
    let (from, to, count, logarithmic) = match parts[..] {
        [first, ..] if parts.len() == 1 || first.parse::<f64>().is_err() => return Ok(None),
        [from, to, count] | [from, to, count, "lin"] => (from, to, count, false),
        [from, to, count, "log"] => (from, to, count, true),
        _ => return Err("a range is FROM:TO:COUNT or FROM:TO:COUNT:log"),
    };
    let (Ok(from), Ok(to), Ok(count @ 1..)) = (from.parse::<f64>(), to.parse::<f64>(), count.parse::<usize>()) else {
        return Err(
            "a range needs two numbers and then a whole count, from 1 up: it is FROM:TO:COUNT, not FROM:STEP:TO",
        );
    };
    if !(to - from).is_finite() || (logarithmic && (from == 0.0 || to / from <= 0.0)) {
        return Err("a range needs finite ends, and a logarithmic one needs ends of the same sign");
    } else if count > MAX_RUNS {
        return Err(TOO_MANY);
    }
    let value =
        |share: f64| if logarithmic { from * (to / from).powf(share) } else { from * (1.0 - share) + to * share };
    let text =
        |i: usize| format!("{:?}", tidy(value(i as f64 / (count - 1).max(1) as f64))).trim_end_matches(".0").to_owned();
    Ok(Some((0..count).map(text).collect()))
}

/// A warning about a range that makes at least as much sense as MATLAB's `FROM:STEP:TO`.
fn as_in_matlab(item: &str) -> Option<String> {
    let numbers: Vec<f64> = item.split(':').map(|part| part.trim().parse().ok()).collect::<Option<_>>()?;
    let [from, second, last] = numbers[..] else { return None };
    let steps = (last - from) / second;
    let lands = (steps - steps.round()).abs() < 1e-9 * steps;
    (steps > 1.0 - 1e-9 && steps.is_finite() && (lands || second <= from || last == 1.0)).then(|| {
        let count = (steps + 1e-9).floor() + 1.0;
        let end = tidy(from + (steps + 1e-9).floor() * second);
        format!(
            "{item} is FROM:TO:COUNT, so {last} values from {from} to {second}; for steps of {second} write \
             {from}:{end}:{count}:lin, and to silence this write {item}:lin"
        )
    })
}

/// Every combination, with the last list changing fastest.
pub(super) fn combinations(lists: &[Varied]) -> Result<Vec<Vec<&str>>, Error> {
    for (index, list) in lists.iter().enumerate() {
        if lists[..index].iter().any(|earlier| earlier.key == list.key) {
            return Err(Error::at(&list.key, "this key is varied twice; give all its values in one list"));
        } else if lists[..=index].iter().map(|list| list.values.len()).product::<usize>() > MAX_RUNS {
            return Err(Error::at(&list.key, TOO_MANY));
        }
    }
    if lists.is_empty() {
        return Err(Error::Input("a sweep needs a key to vary".to_owned()));
    }
    Ok(lists.iter().fold(vec![Vec::new()], |starts, list| {
        starts
            .iter()
            .flat_map(|start| list.values.iter().map(move |value| [&start[..], &[value.as_str()]].concat()))
            .collect()
    }))
}

/// It depends on the run's own values only, so a sweep with more values finds the runs that it has done. A name that
/// loses something of them ends in their hash.
pub(super) fn folder_name(lists: &[Varied], values: &[&str]) -> String {
    let pairs = lists.iter().zip(values).map(|(list, value)| format!("{}={value}", list.key));
    let full = pairs.collect::<Vec<_>>().join(",");
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "._-=,".contains(c);
    if full.len() <= 120 && full.chars().all(is_plain) && !full.ends_with('.') {
        return full;
    }
    let plain: String =
        full.chars().take(100).map(|c| if is_plain(c.to_ascii_lowercase()) { c } else { '_' }).collect();
    format!("{plain}-{}", &format!("{:x}", Sha256::digest(&full))[..10])
}
