//! The text of a file in format 2.2, which every program that knows Gmsh reads.

use std::fmt::{self, Write};

/// Nodes, elements and physical groups, displayed as a `.msh` file in format 2.2.
///
/// Nothing is checked. So it can carry what another program has read to [`parse`](super::parse), which then says what is
/// wrong with it. For a [`Mesh`](crate::Mesh), use [`write`](super::write()).
#[derive(Debug, Clone, Default)]
pub struct Listing {
    names: Section,
    nodes: Section,
    elements: Section,
    /// The greatest number of a physical surface.
    last_surface: u64,
}

impl Listing {
    /// Names a physical group of points, curves or surfaces, whose `dimension` is 0, 1 or 2. Name the groups before you
    /// add elements.
    pub fn name_group(&mut self, dimension: u8, number: u64, name: &str) {
        if dimension == 2 {
            self.last_surface = self.last_surface.max(number);
        }
        self.names.push(format_args!("{dimension} {number} \"{}\"", name.replace('\n', " ")));
    }

    /// Adds a node, and gives its index. The first has the index 0.
    pub fn add_node(&mut self, [x, y, z]: [f64; 3]) -> usize {
        let index = self.nodes.count;
        self.nodes.push(format_args!("{} {x:?} {y:?} {z}", index + 1));
        index
    }

    /// Adds a point, a line, a triangle or a quadrilateral by the indices of its nodes, to a physical group or to none.
    pub fn add_element(&mut self, group: Option<u64>, nodes: &[usize]) {
        const POINT: usize = 15;
        // Lines, triangles and quadrilaterals are the types 1, 2 and 3.
        let kind = if nodes.len() > 1 { nodes.len() - 1 } else { POINT };
        // Gmsh keeps physical groups by entity, so each group is an entity too.
        let entity = group.unwrap_or(self.last_surface.saturating_add(1));
        let nodes = fmt::from_fn(|text| nodes.iter().try_for_each(|node| write!(text, " {}", node.saturating_add(1))));
        let number = self.elements.count + 1;
        self.elements.push(format_args!("{number} {kind} 2 {} {entity}{nodes}", group.unwrap_or(0)));
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        text.write_str("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n")?;
        for (name, section) in [("PhysicalNames", &self.names), ("Nodes", &self.nodes), ("Elements", &self.elements)] {
            write!(text, "${name}\n{}\n{}$End{name}\n", section.count, section.lines)?;
        }
        Ok(())
    }
}

#[derive(Debug, Clone, Default)]
struct Section {
    count: usize,
    lines: String,
}

impl Section {
    fn push(&mut self, line: fmt::Arguments<'_>) {
        self.count += 1;
        // Writing to a string cannot fail.
        let _ = writeln!(self.lines, "{line}");
    }
}
