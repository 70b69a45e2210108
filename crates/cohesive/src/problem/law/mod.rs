//! The laws of the crack path, which say what force a vertex holds the faces together with. A law's constants and its
//! state are two types.

pub(crate) mod bond;
pub(crate) mod plastic;
pub(crate) mod rate;
pub(crate) mod softening;
