//! The body reduced to its crack path, `½ uᵀKu = ½ uᵀSu − gᵀu + const` with `S = LLᵀ` in the order of x, and the load
//! in those terms. A new kind of body ends here: the methods see only `L` and `y = L⁻¹g`.

pub(crate) mod band;
pub(crate) mod body;
pub(crate) mod columns;
pub(crate) mod compliance;
mod constraints;
mod cosine;
pub(crate) mod factor;
pub(crate) mod grid;
pub(crate) mod lower;
pub(crate) mod reduced;
mod responses;
mod rigid;
pub(crate) mod size;
pub(crate) mod sparse;
pub(crate) mod sums;
pub(crate) mod traction;
