//! Estimates the memory of a run before it is taken. The constants are fitted to measured peaks.

use fem::GridModes;

use crate::Error;
use crate::condense::columns::cache_bytes;
use crate::condense::grid::carrying_modes;
use crate::condense::reduced::block_length;
use crate::method::general::body::SPECTRAL_FROM;
use crate::method::general::cache::KEPT_TIPS;
use crate::method::general::rivals::MOST_RIVALS;
use crate::problem::Problem;
use crate::problem::choice::Method;

/// The program, its threads and its buffers.
const BASE: f64 = 10e6;

/// What the memory depends on.
#[derive(Clone, Copy)]
struct Size {
    path: f64,
    loaded: f64,
    vertices: f64,
    /// The unknowns of each.
    components: f64,
    /// The load's modes, if the factor comes from them.
    modes: Option<f64>,
    /// The widest zone that the search meets, as a share of the path.
    zone: f64,
    /// The bytes that the rule of growth takes for each vertex of the path.
    of_rule: f64,
}

/// The estimate in bytes, or an error if it is above the problem's limit. The rule of growth takes `of_rule` bytes for
/// each vertex of the path.
pub(crate) fn check(problem: &Problem, method: Method, of_rule: f64) -> Result<u64, Error> {
    if method == Method::Exact {
        let aspect = problem.specimen.outer_grid().map_or(0.0, |grid| grid.length() / grid.height());
        return Ok((14e6 + (0.45e6 * aspect).min(38e6 + 0.13e6 * aspect)) as u64);
    }
    let size = Size::of(problem, of_rule)?;
    let needed = size.bytes(method) as u64;
    let limit = problem.memory_limit;
    if needed <= limit {
        return Ok(needed);
    }
    let fitting = (1..400).map(|i| 0.97_f64.powi(i)).find(|&scale| size.scaled(scale).bytes(method) <= limit as f64);
    let remedy = match (fitting, problem.specimen.grid()) {
        (None, _) => "no mesh would fit".to_owned(),
        (Some(scale), None) => format!("a mesh of about {:.0} vertices would fit", size.scaled(scale).vertices),
        (Some(scale), Some(grid)) => {
            let [nx, ny] = grid.cells().map(|cells| round_down(cells as f64 * scale));
            format!("about {nx} × {ny} cells would fit")
        }
    };
    Err(Error::Memory { needed, limit, remedy })
}

/// To two digits.
fn round_down(count: f64) -> f64 {
    let unit = 10_f64.powf((count.log10().floor() - 1.0).max(0.0));
    ((count / unit).floor() * unit).max(1.0)
}

impl Size {
    fn of(problem: &Problem, of_rule: f64) -> Result<Self, Error> {
        let specimen = &problem.specimen;
        let ligament = &problem.ligament;
        let path = ligament.size() as f64;
        let rows = specimen.outer_grid().map_or(0, |grid| grid.cells()[1] + 1) as f64;
        let modes = problem.modal_grid().map(GridModes::new).transpose()?.map(|modes| carrying_modes(&modes) as f64);
        // A zone grows between jumps.
        let zone = (3.0 * problem.small_zone() / (ligament.x[ligament.size() - 1] - ligament.x[0])).min(1.0);
        let vertices = specimen.mesh().map_or(path * rows, |mesh| mesh.vertices().len() as f64);
        let components = problem.material.solid.components() as f64;
        Ok(Self { path, loaded: problem.edge.x.len() as f64, vertices, components, modes, zone, of_rule })
    }

    fn scaled(self, scale: f64) -> Self {
        let path = self.path * scale;
        let loaded = self.loaded * scale;
        Self { path, loaded, vertices: self.vertices * scale * scale, modes: self.modes.map(|m| m.min(path)), ..self }
    }

    fn bytes(self, method: Method) -> f64 {
        let Self { path, loaded, vertices, components, modes, zone, of_rule } = self;
        let sparse_factor = 30.0 * vertices * vertices.log2();
        if method == Method::Literal {
            return BASE + 900.0 * vertices + 2.0 * sparse_factor;
        }
        let loads = 8.0 * path * 3.0 * block_length() as f64;
        let factor = match modes {
            Some(modes) => 8.0 * path * (modes + 120.0),
            None => components * components * (700.0 * vertices + sparse_factor) + 16.0 * (path + loaded).powi(2),
        };
        let search = match (method, modes) {
            (Method::General, Some(_)) if path >= SPECTRAL_FROM as f64 => {
                25.0 * path * (KEPT_TIPS + 2 * MOST_RIVALS) as f64
            }
            (Method::General, Some(_)) => 12.0 * path * path,
            (Method::General, None) => 4.0 * path * path,
            (_, Some(_)) => cache_bytes(zone * path),
            (_, None) => 8.0 * zone * path * path,
        };
        BASE + loads + factor + search + path * of_rule
    }
}
