//! Figures as SVG, in the type sizes of a printed page. A run's own come from [`Run::figure`](crate::Run::figure); these
//! are the parts to compose others from.

mod axis;
pub(crate) mod converge;
pub(crate) mod deformed;
pub(crate) mod fatigue;
mod plot;
pub(crate) mod run;
pub(crate) mod specimen;
mod surface;
mod svg;
pub(crate) mod sweep;

pub use plot::{Plot, Style};
pub use svg::{GREY, PALETTE, sheet};
