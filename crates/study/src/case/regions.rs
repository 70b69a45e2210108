//! A constant of the body's material: one expression, or one for each of a mesh's physical surfaces.

use std::collections::HashMap;

use cohesive::Specimen;
use mesh::{Grid, Mesh, Point};

use super::FIELD_CELLS;
use super::entry::Entry;
use super::expression::{Expression, Names};
use crate::Error;
use crate::text::{brief, quoted_list};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Constant {
    Everywhere(Expression),
    ByRegion(Vec<(String, Expression)>),
}

pub(super) type Function = Box<dyn Fn(f64, f64) -> f64 + Send + Sync>;

impl Constant {
    pub(super) fn read(entry: Entry<'_>, names: &Names) -> Result<Self, Error> {
        let Some(fields) = entry.fields() else { return entry.expression("xy", names).map(Self::Everywhere) };
        let part = |(region, entry): (&str, Entry<'_>)| Ok((region.to_owned(), entry.expression("xy", names)?));
        fields.into_iter().map(part).collect::<Result<_, Error>>().map(Self::ByRegion)
    }

    pub(crate) fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Everywhere(expression) => vec![expression],
            Self::ByRegion(parts) => parts.iter().map(|(_, expression)| expression).collect(),
        }
    }

    pub(super) fn everywhere(&self) -> Option<&Expression> {
        if let Self::Everywhere(expression) = self { Some(expression) } else { None }
    }

    /// The value, if it is given as one number.
    pub(crate) fn uniform(&self) -> Option<f64> {
        self.everywhere()?.constant()
    }

    /// The function that the solver reads at the centres of the cells.
    pub(super) fn on(&self, specimen: &Specimen) -> Result<Function, String> {
        let (parts, mesh) = match (self, specimen.mesh()) {
            (Self::Everywhere(expression), _) => {
                let expression = expression.known_at(|| centres(specimen));
                return Ok(Box::new(move |x, y| expression.at([x, y, 0.0])));
            }
            (Self::ByRegion(parts), Some(mesh)) if !mesh.regions().is_empty() => (parts, mesh),
            _ => return Err("the body has no physical surfaces; write an expression in x and y".to_owned()),
        };
        let centres: Vec<Point> = mesh.centres().collect();
        let values = by_cell(parts, mesh, &centres)?;
        let values: HashMap<[u64; 2], f64> =
            centres.iter().map(|centre| centre.map(f64::to_bits)).zip(values).collect();
        Ok(Box::new(move |x, y| values.get(&[x, y].map(f64::to_bits)).copied().unwrap_or(f64::NAN)))
    }
}

/// Those of the body's cells, and of the cells that a fine grid's stress is sampled on.
fn centres(specimen: &Specimen) -> Vec<Point> {
    let sampled = specimen.grid().and_then(|grid| {
        let cells = [0, 1].map(|axis| grid.cells()[axis].min(FIELD_CELLS[axis]));
        Grid::new(grid.length(), grid.height(), cells).ok().filter(|coarse| coarse != grid)
    });
    let grids = specimen.grid().filter(|_| specimen.mesh().is_none()).into_iter().chain(&sampled);
    let listed: Vec<Mesh> = grids.filter_map(|grid| grid.to_mesh().ok()).collect();
    specimen.mesh().into_iter().chain(&listed).flat_map(Mesh::centres).collect()
}

fn by_cell(parts: &[(String, Expression)], mesh: &Mesh, centres: &[Point]) -> Result<Vec<f64>, String> {
    let mut given: Vec<Option<(&str, f64)>> = vec![None; centres.len()];
    let place = |cell: usize| format!("x = {}, y = {}", brief(centres[cell][0], 6), brief(centres[cell][1], 6));
    for (name, expression) in parts {
        let known = || quoted_list(mesh.regions().iter().map(|region| region.name()));
        let region =
            mesh.region(name).ok_or_else(|| format!("no physical surface is {name:?}; there are {}", known()))?;
        let expression = expression.known_at(|| region.cells().iter().map(|&cell| centres[cell]).collect());
        for &cell in region.cells() {
            let value = expression.at([centres[cell][0], centres[cell][1], 0.0]);
            if let Some((other, _)) = given[cell].replace((name, value)).filter(|(_, before)| *before != value) {
                return Err(format!("the cell at {} is in both {other:?} and {name:?}; leave one out", place(cell)));
            }
        }
    }
    let missing = |cell: usize| match mesh.regions().iter().find(|region| region.cells().contains(&cell)) {
        Some(region) => format!("the physical surface {:?} has no value; give one for each", region.name()),
        None => format!("the cell at {} is in no physical surface; put it in one, or write an expression", place(cell)),
    };
    given.iter().enumerate().map(|(cell, given)| given.map(|(_, value)| value).ok_or_else(|| missing(cell))).collect()
}
