//! Figures as SVG, in the type sizes of a printed page.

mod axis;
pub(crate) mod plot;
pub(crate) mod raster;
pub(crate) mod run;
pub(crate) mod specimen;
mod surface;
pub(crate) mod svg;
