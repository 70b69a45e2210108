//! The statistics of a sweep against its values.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::plot::{Plot, Style, key};
use super::svg::{colour, sheet};
use crate::case::keys::lookup;
use crate::case::split_unit;
use crate::case::units::{Dimension, Scale, Unit, Units};
use crate::run::sweep::Member;
use crate::run::varied::Varied;
use crate::text::excerpt;

/// A column of the sweep's table, the name of its axis, and its dimension.
type Statistic = (&'static str, &'static str, Dimension);

const OF_JUMPS: [Statistic; 3] = [
    ("jumps", "jumps", Dimension::NONE),
    ("mean_jump_length", "mean jump length", Dimension::LENGTH),
    ("first_jump", "time of the first jump", Dimension::NONE),
];
const OF_STEADY_GROWTH: [Statistic; 3] = [
    ("life", "life in cycles", Dimension::NONE),
    ("failed_at", "time of failure", Dimension::NONE),
    ("s", "final crack length", Dimension::LENGTH),
];
const OF_ALL: [Statistic; 3] = [
    ("widest_zone", "widest zone", Dimension::LENGTH),
    ("peak_force", "peak force", Dimension::FORCE),
    ("plastic", "plastic work", Dimension::ENERGY),
];

/// A key's values as numbers in the case's units, and how to show those, if they all are numbers.
fn on_an_axis(key: &str, values: &[String], units: &Units) -> Option<(Vec<f64>, Scale)> {
    let mut dimension = lookup::find(key)?.dimension;
    let mut numbers = Vec::new();
    for (amount, symbols) in values.iter().map(|value| split_unit(value.trim_matches(['"', '\'']))) {
        let unit = symbols.and_then(|symbols| Unit::parse(symbols).ok());
        dimension = unit.map_or(dimension, |unit| unit.dimension);
        let factor = unit.map_or(Some(1.0), |unit| units.factor_from(unit))?;
        numbers.push(factor * amount.trim().parse().ok().filter(|number: &f64| number.is_finite())?);
    }
    Some((numbers, units.scale(dimension)))
}

/// A name, and the x and the row of each point.
type Curve<'a> = (String, Vec<(f64, &'a Value)>);

/// The statistics against the key with the most values, with a curve for each combination of the others.
pub(crate) fn draw(lists: &[Varied], members: &[Member], rows: &[Value]) -> String {
    let along = (0..lists.len()).rev().max_by_key(|&i| lists[i].values.len()).unwrap_or(0);
    let Varied { key: varied, values, .. } = &lists[along];
    let units = members.iter().map(|member| &member.units).find(|units| **units != Units::default());
    let units = units.cloned().unwrap_or_default();
    let (numbers, scale) = on_an_axis(varied, values, &units).unzip();
    let axis = if numbers.is_some() { varied.clone() } else { format!("{varied}, by its place in the list") };
    let x = numbers.unwrap_or_else(|| (1..=values.len()).map(|place| place as f64).collect());
    let is_geometric =
        x.len() > 2 && x[0] > 0.0 && x.windows(3).all(|x| (x[0] * x[2] / (x[1] * x[1]) - 1.0).abs() < 1e-6);

    let mut curves: BTreeMap<Vec<usize>, Curve<'_>> = BTreeMap::new();
    let places: Vec<HashMap<&str, usize>> =
        lists.iter().map(|list| list.values.iter().map(String::as_str).zip(0..).collect()).collect();
    for (member, row) in members.iter().zip(rows) {
        let others = || (0..lists.len()).filter(|&i| i != along);
        let name = |i: usize| {
            format!("{} = {}", lists[i].key.rsplit('.').next().unwrap_or_default(), excerpt(&member.values[i]))
        };
        let curve = curves.entry(others().map(|i| places[i][&*member.values[i]]).collect());
        let (_, points) = curve.or_insert_with(|| (others().map(name).collect::<Vec<_>>().join(", "), Vec::new()));
        points.push((x[places[along][&*member.values[along]]], row));
    }
    curves.values_mut().for_each(|(_, points)| points.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let style = |index: usize| Style::Dots(colour(index, curves.len()));
    let entries: Vec<(&str, Style)> =
        curves.values().enumerate().map(|(index, (name, _))| (&**name, style(index))).collect();
    let panel = |(statistic, name, dimension): Statistic| {
        let is_positive = rows.iter().filter_map(|row| row[statistic].as_f64()).all(|value| value > 0.0);
        let mut plot = Plot::new(&axis, name)
            .scaled([scale.clone().unwrap_or_default(), units.scale(dimension)])
            .logarithmic([is_geometric, is_geometric && is_positive]);
        for ((_, points), &(_, style)) in curves.values().zip(&entries) {
            let points = points.iter().filter_map(|(x, row)| Some([*x, row[statistic].as_f64()?]));
            plot = plot.with("", style, points);
        }
        plot.draw()
    };
    let statistics = match rows.iter().any(|row| row.get("life").is_some()) {
        true => OF_STEADY_GROWTH,
        false => OF_JUMPS,
    };
    let has_values = |(name, ..): &Statistic| rows.iter().any(|row| row[name].is_number());
    let mut panels: Vec<String> = statistics.into_iter().chain(OF_ALL).filter(has_values).map(panel).collect();
    panels.extend(entries.chunks(32).take(3).filter(|_| entries.len() > 1).map(key));
    sheet(&panels, 3)
}
