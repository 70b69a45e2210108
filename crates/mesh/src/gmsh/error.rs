//! Why a Gmsh file cannot be read.

/// Why a Gmsh file cannot be read. Elements and nodes go by their numbers in the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be opened.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file does not begin as a Gmsh mesh does.
    #[error("this is not a Gmsh mesh: it has no $MeshFormat section. Make one with `gmsh -2 FILE.geo`")]
    NotGmsh,
    /// The format's version is not one of those read.
    #[error("Gmsh format {found} cannot be read. Save the mesh in format 2.2, 4.0 or 4.1")]
    Version {
        /// The version in the file.
        found: String,
    },
    /// The file stops inside a section.
    #[error("the file is cut off: it ends at {place}, inside ${section}. Save or copy the mesh again")]
    CutOff {
        /// The line, or the byte in a binary file.
        place: String,
        /// The section's name.
        section: String,
    },
    /// Something else stands where the format has a number or a section's end.
    #[error("{place}: expected {expected}, found `{found}`. Save the mesh again from Gmsh")]
    Syntax {
        /// The line, or the byte in a binary file.
        place: String,
        /// What the format has there.
        expected: String,
        /// What the file has there.
        found: String,
    },
    /// An element has nodes besides its corners.
    #[error("element {element} is of higher order (Gmsh type {kind}). Mesh with `Mesh.ElementOrder = 1`")]
    HigherOrder {
        /// The element.
        element: u64,
        /// Gmsh's number for its type.
        kind: i64,
    },
    /// An element is a solid.
    #[error("element {element} is 3-D (Gmsh type {kind}). Mesh a plane surface, with `gmsh -2`")]
    Solid {
        /// The element.
        element: u64,
        /// Gmsh's number for its type.
        kind: i64,
    },
    /// The nodes do not share one z.
    #[error("node {node} has z = {z}, off the plane of the others: the mesh is 3-D. Draw the body in the x-y plane")]
    NotPlane {
        /// The node.
        node: u64,
        /// Its z.
        z: f64,
    },
    /// An element refers to a node that is not in the file.
    #[error("element {element} uses node {node}, which the file does not list. Save the mesh again from Gmsh")]
    MissingNode {
        /// The element.
        element: u64,
        /// The node.
        node: u64,
    },
    /// One number stands for two different nodes.
    #[error("node {node} is listed twice, at different places. Give each node its own number")]
    RepeatedNode {
        /// The node.
        node: u64,
    },
    /// An element is twisted, concave or flat.
    #[error(
        "element {element}, near ({x:.6}, {y:.6}), is tangled: it is twisted, concave or has no area. \
         Refine or smooth the mesh there, or use triangles"
    )]
    Tangled {
        /// The element.
        element: u64,
        /// The x of its centre.
        x: f64,
        /// The y of its centre.
        y: f64,
    },
    /// Two elements cover the same ground.
    #[error(
        "element {first} and element {second} overlap. If one surface lies on another, or two meet along a curve \
         that they do not share, join them with `BooleanFragments`. Then mesh the body again"
    )]
    Overlap {
        /// One element.
        first: u64,
        /// The other.
        second: u64,
    },
    /// The file has no triangle and no quadrilateral.
    #[error(
        "the file ends without a triangle or quadrilateral. Mesh with `gmsh -2`, and if the geometry has \
         physical groups, put the body in a Physical Surface"
    )]
    NoCells,
    /// The cells do not make a mesh for another reason.
    #[error(transparent)]
    Mesh(#[from] crate::Error),
    /// The file is recognised as something else.
    #[error("this is not a Gmsh mesh with a $MeshFormat section, but {format}. {cure}")]
    Foreign {
        /// What the file is, such as "an Abaqus input file".
        format: &'static str,
        /// How to make a Gmsh mesh of it.
        cure: String,
    },
    /// The file holds only a part of a partitioned mesh.
    #[error(
        "the file has partition {partition} of a partitioned mesh, but not the whole body. \
         Save all partitions in one file, with `Mesh.PartitionSplitMeshFiles = 0`"
    )]
    Partition {
        /// The first partition that it holds.
        partition: u64,
    },
    /// A node lies inside an edge of an element of which it is no corner, so the body is torn there.
    #[error(
        "node {node}, at ({x}, {y}), is a hanging node: it lies inside an edge of element {element}. \
         Split that element there too, or mesh the body again with a size field and surfaces that share their curves"
    )]
    Hanging {
        /// The node.
        node: u64,
        /// Its x.
        x: f64,
        /// Its y.
        y: f64,
        /// The element on whose edge it lies.
        element: u64,
    },
}
