//! Seams: where two stretches of the outline lie against each other. A seam ends where they part or share a vertex.

use std::collections::{HashMap, HashSet};

use super::Side;
use crate::plane::{cross, distance, dot, minus};
use crate::{Error, Point};

/// A place on the outline.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Vertex(usize),
    /// Between the ends of the side with this index.
    Inside(usize),
}

/// An end of a contact, as a place on each of its two sides. At least one is a vertex.
type End = [Place; 2];

/// The stretch along which two sides lie against each other.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    sides: [usize; 2],
    /// In the direction of the first side.
    ends: [End; 2],
    /// Whether the gap is so far below the tolerance that this is not the tip of a sharp notch.
    tight: bool,
}

impl Contact {
    pub(super) fn between(points: &[Point], outline: &[Side], mut sides: [usize; 2]) -> Option<Self> {
        let ends = |side: usize| outline[side].edge.map(|vertex| points[vertex]);
        let length = |side: usize| distance(ends(side)[0], ends(side)[1]);
        if length(sides[0]) < length(sides[1]) {
            sides.reverse();
        }
        let [long, short] = sides.map(|side| &outline[side]);
        let [p, q] = ends(sides[0]);
        let length = length(sides[0]);
        let tolerance = long.tolerance.min(short.tolerance);
        let direction = minus(q, p).map(|component| component / length);
        // The shorter side runs backwards along the longer one.
        let [(last, last_gap), (first, first_gap)] =
            ends(sides[1]).map(|r| (dot(direction, minus(r, p)), cross(direction, minus(r, p))));
        let from = first.max(0.0);
        let to = last.min(length);
        let slope = (last_gap - first_gap) / (last - first);
        let gap = [from, to].map(|along| (first_gap + slope * (along - first)).abs());
        let gap = gap[0].max(gap[1]);
        let end = |beyond: f64, on_long: usize, on_short: usize| match beyond {
            _ if beyond > tolerance => [Place::Vertex(on_long), Place::Inside(sides[1])],
            _ if beyond < -tolerance => [Place::Inside(sides[0]), Place::Vertex(on_short)],
            _ => [Place::Vertex(on_long), Place::Vertex(on_short)],
        };
        (to - from > tolerance && gap <= tolerance && slope.abs() < 0.1).then(|| Self {
            sides,
            ends: [end(-first, long.edge[0], short.edge[1]), end(last - length, long.edge[1], short.edge[0])],
            tight: gap <= tolerance / 20.0,
        })
    }

    /// The same contact, seen from its other side.
    fn mirrored(self) -> Self {
        let [a, b] = self.sides;
        let [[a0, b0], [a1, b1]] = self.ends;
        Self { sides: [b, a], ends: [[b1, a1], [b0, a0]], ..self }
    }
}

/// The ends of each seam, or an error for the first one that has hanging nodes.
pub(super) fn slits(points: &[Point], outline: &[Side], contacts: &[Contact]) -> Result<Vec<[Point; 2]>, Error> {
    let point = |end: End| match end {
        [Place::Vertex(vertex), _] | [_, Place::Vertex(vertex)] => points[vertex],
        [Place::Inside(side), _] => points[outline[side].edge[0]],
    };
    let mut slits = Vec::new();
    for seam in seams(contacts) {
        if let Some((vertex, side)) = hanging(&seam) {
            return Err(Error::Hanging { vertex, point: points[vertex], cell: outline[side].cell });
        }
        let start = point(seam[0].ends[0]);
        let mut end = point(seam[seam.len() - 1].ends[1]);
        if seam[0].ends[0] == seam[seam.len() - 1].ends[1] {
            let around = seam.iter().map(|contact| point(contact.ends[1]));
            end = around.max_by(|&p, &q| distance(start, p).total_cmp(&distance(start, q))).unwrap_or(end);
        }
        slits.push(if start <= end { [start, end] } else { [end, start] });
    }
    Ok(slits)
}

/// Joins the contacts end to end.
fn seams(contacts: &[Contact]) -> impl Iterator<Item = Vec<Contact>> {
    let both_ways = contacts.iter().flat_map(|&contact| [contact, contact.mirrored()]);
    let starting: HashMap<End, Contact> =
        both_ways.filter(|contact| !is_merged(contact.ends[0])).map(|contact| (contact.ends[0], contact)).collect();
    let mut taken = HashSet::new();
    let mut take = move |&Contact { sides: [a, b], .. }: &Contact| taken.insert([a.min(b), a.max(b)]);
    contacts.iter().filter_map(move |first| {
        let mut seam = take(first).then(|| vec![*first])?;
        for _direction in 0..2 {
            while let Some(next) = starting.get(&seam[seam.len() - 1].ends[1]).filter(|next| take(next)) {
                seam.push(*next);
            }
            seam = seam.into_iter().rev().map(Contact::mirrored).collect();
        }
        Some(seam)
    })
}

fn is_merged([a, b]: End) -> bool {
    a == b
}

/// If one side of the seam is a single edge: a vertex that lies inside an edge, and that edge.
fn hanging(seam: &[Contact]) -> Option<(usize, usize)> {
    let single = (0..2).any(|k| seam.iter().all(|contact| contact.sides[k] == seam[0].sides[k]));
    let closed = is_merged(seam[0].ends[0]) && is_merged(seam[seam.len() - 1].ends[1]);
    if !(single && (closed || seam.iter().all(|contact| contact.tight))) {
        return None;
    }
    seam.iter().flat_map(|contact| contact.ends).find_map(|end| match end {
        [Place::Vertex(vertex), Place::Inside(side)] | [Place::Inside(side), Place::Vertex(vertex)] => {
            Some((vertex, side))
        }
        _ => None,
    })
}
