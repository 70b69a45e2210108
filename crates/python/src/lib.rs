//! The extension module `jerky._native`: `study` as Python objects. It has no numerics and reads no file. The package's
//! public interface is in Python, in `crates/python/jerky`.

mod call;
mod delegated;
mod draft;
mod error;
mod function;
mod pool;
mod results;
mod solve;
mod states;

use pyo3::prelude::*;

/// The private half of the package. Its names may change in any release.
#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::delegated::Delegated;
    #[pymodule_export]
    use crate::draft::Draft;
    #[pymodule_export]
    use crate::function::{forget_functions, wait_for_functions};
    #[pymodule_export]
    use crate::results::{Solved, Stored};
    #[pymodule_export]
    use crate::solve::Task;
    #[pymodule_export]
    use crate::states::States;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The text of a Gmsh file. A group is its dimension, its number and its name. An element is the number of its group,
    /// if it has one, and the indices of its nodes.
    #[pyfunction]
    fn gmsh_text(
        nodes: Vec<[f64; 3]>,
        groups: Vec<(u8, u64, String)>,
        elements: Vec<(Option<u64>, Vec<usize>)>,
    ) -> String {
        let mut listing = mesh::gmsh::Listing::default();
        groups.iter().for_each(|(dimension, number, name)| listing.name_group(*dimension, *number, name));
        for node in nodes {
            listing.add_node(node);
        }
        elements.iter().for_each(|(group, nodes)| listing.add_element(*group, nodes));
        listing.to_string()
    }

    /// The `jerky` command. It gives the code that the process should end with.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| cli::main_with(arguments))
    }
}
