//! Figures as SVG, in the type sizes of a printed page. A run's own come from [`Run::figure`](crate::Run::figure); these
//! are the parts to compose others from.

mod axis;
mod contour;
pub(crate) mod converge;
pub(crate) mod deformed;
mod envelope;
mod fatigue;
pub(crate) mod fit;
mod frames;
pub(crate) mod history;
mod outline;
mod plot;
pub(crate) mod pose;
mod response;
pub(crate) mod run;
mod softening;
pub(crate) mod specimen;
mod standard;
mod surface;
mod svg;
pub(crate) mod sweep;
pub(crate) mod terms;

pub(crate) use envelope::{envelope, has_many_cycles};
pub use plot::{Plot, Style};
pub use svg::{GREY, PALETTE, sheet};
