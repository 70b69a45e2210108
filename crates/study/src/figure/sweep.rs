//! The statistics of a sweep against its values.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::plot::{Plot, Style, key};
use super::svg::{colour, sheet};
use crate::run::sweep::Member;
use crate::run::varied::Varied;
use crate::text::excerpt;

/// A name, and the x and the row of each point.
type Curve<'a> = (String, Vec<(f64, &'a Value)>);

/// The statistics against the key with the most values, with a curve for each combination of the others.
pub(crate) fn draw(lists: &[Varied], members: &[Member], rows: &[Value]) -> String {
    let along = (0..lists.len()).rev().max_by_key(|&i| lists[i].values.len()).unwrap_or(0);
    let Varied { key: varied, values, .. } = &lists[along];
    let numbers: Option<Vec<f64>> =
        values.iter().map(|value| value.parse().ok().filter(|x: &f64| x.is_finite())).collect();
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
    let panel = |statistic: &str| {
        let is_positive = rows.iter().filter_map(|row| row[statistic].as_f64()).all(|value| value > 0.0);
        let mut plot =
            Plot::new(&axis, &statistic.replace('_', " ")).logarithmic([is_geometric, is_geometric && is_positive]);
        for ((_, points), &(_, style)) in curves.values().zip(&entries) {
            let points = points.iter().filter_map(|(x, row)| Some([*x, row[statistic].as_f64()?]));
            plot = plot.with("", style, points);
        }
        plot.draw()
    };
    let statistics = match rows.iter().any(|row| row.get("life").is_some()) {
        true => ["life", "failed_at", "s", "widest_zone", "peak_force", "plastic"],
        false => ["jumps", "mean_jump_length", "widest_zone", "first_jump", "peak_force", "plastic"],
    };
    let has_values = |name: &&str| rows.iter().any(|row| row[name].is_number());
    let mut panels: Vec<String> = statistics.into_iter().filter(has_values).map(panel).collect();
    panels.extend(entries.chunks(32).take(3).filter(|_| entries.len() > 1).map(key));
    sheet(&panels, 3)
}
