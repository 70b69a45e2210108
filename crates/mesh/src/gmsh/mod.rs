//! Reads Gmsh's `.msh` files: formats 2.2, 4.0 and 4.1, text and binary. Writes format 2.2.
//!
//! Triangles and quadrilaterals become cells, each once. Physical curves become boundaries, and physical surfaces
//! regions. Nodes that no cell uses are dropped, and unknown sections are skipped. Text may be UTF-8 or UTF-16. No
//! count in the file sizes an allocation.

mod content;
mod cursor;
mod encoding;
mod error;
mod foreign;
mod groups;
mod listing;
mod partitions;
mod version2;
mod version4;
mod writer;

use std::path::Path;

use crate::Mesh;
use content::Content;
use cursor::Cursor;
pub use error::Error;
pub use listing::Listing;
pub use writer::write;

/// Reads the mesh in a file.
pub fn read(path: impl AsRef<Path>) -> Result<Mesh, Error> {
    parse(&std::fs::read(path)?)
}

/// Reads the mesh in a file's bytes.
pub fn parse(bytes: &[u8]) -> Result<Mesh, Error> {
    const OPENING: &[u8] = b"$MeshFormat";
    let bytes = encoding::decode(bytes);
    if !bytes.windows(OPENING.len()).any(|window| window == OPENING) {
        return Err(foreign::identify(&bytes));
    }
    let mut cursor = Cursor::new(&bytes);
    let mut content = Content::default();
    let mut version = None;
    while let Some(section) = cursor.next_section() {
        match (section.as_str(), version) {
            ("MeshFormat", _) => version = Some(format(&mut cursor)?),
            ("Nodes" | "Elements", None) => return Err(Error::NotGmsh),
            ("PhysicalNames", _) => names(&mut cursor, &mut content)?,
            ("Nodes", Some(Version::Two)) => version2::nodes(&mut cursor, &mut content, false)?,
            ("ParametricNodes", Some(Version::Two)) => version2::nodes(&mut cursor, &mut content, true)?,
            ("Elements", Some(Version::Two)) => version2::elements(&mut cursor, &mut content)?,
            ("Entities", Some(Version::Four(minor))) => version4::entities(&mut cursor, &mut content, minor, false)?,
            ("PartitionedEntities", Some(Version::Four(minor))) => {
                version4::entities(&mut cursor, &mut content, minor, true)?;
            }
            ("Nodes", Some(Version::Four(minor))) => version4::nodes(&mut cursor, &mut content, minor)?,
            ("Elements", Some(Version::Four(minor))) => version4::elements(&mut cursor, &mut content, minor)?,
            _ => cursor.skip_section(),
        }
        cursor.end_section()?;
    }
    version.ok_or(Error::NotGmsh)?;
    content.into_mesh()
}

#[derive(Clone, Copy)]
enum Version {
    Two,
    /// With the minor version, 0 or 1.
    Four(u8),
}

fn format(cursor: &mut Cursor<'_>) -> Result<Version, Error> {
    let number = cursor.word()?;
    let version = match number.as_ref() {
        "2" | "2.0" | "2.1" | "2.2" => Version::Two,
        "4" | "4.0" => Version::Four(0),
        "4.1" => Version::Four(1),
        other => return Err(Error::Version { found: other.chars().take(20).collect() }),
    };
    let binary = cursor.text::<u8>("0 for text or 1 for binary")? != 0;
    let size = cursor.text::<usize>("the size of a number")?;
    if binary {
        cursor.switch_to_binary(size)?;
    }
    Ok(version)
}

/// This section is text in binary files too.
fn names(cursor: &mut Cursor<'_>, content: &mut Content) -> Result<(), Error> {
    for _ in 0..cursor.text::<u64>("the number of names")? {
        let dimension = cursor.text::<u8>("a dimension")?;
        let group = cursor.text::<i64>("a group's number")?;
        let name = cursor.line().trim().trim_matches('"').trim().to_owned();
        if let Some(groups) = content.groups.get_mut(usize::from(dimension)).filter(|_| !name.is_empty()) {
            groups.names.insert(group.unsigned_abs(), name);
        }
    }
    Ok(())
}
