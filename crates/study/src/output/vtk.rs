//! Fields for ParaView: both halves of the body, with `u` on the vertices and the shear stress on the cells.

use cohesive::Field;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version, VertexNumbers, Vtk,
};
use vtkio::xml::Compressor;

/// The lower half mirrors the upper, with `u` and so `∂u/∂x` negated.
pub(super) fn grid(field: &Field, stress: &[[f64; 2]]) -> Result<String, vtkio::xml::Error> {
    let mesh = field.mesh();
    let (mut points, mut u, mut shear) = (Vec::new(), Vec::new(), Vec::new());
    let (mut connectivity, mut offsets, mut types) = (Vec::new(), Vec::new(), Vec::new());
    for side in [1.0, -1.0] {
        let first = u.len();
        points.extend(mesh.vertices().iter().flat_map(|&[x, y]| [x, side * y, 0.0]));
        u.extend(field.u().iter().map(|u| side * u));
        shear.extend(stress.iter().flat_map(|&[x, y]| [side * x, y, 0.0]));
        for corners in mesh.cells().iter().map(|cell| cell.vertices()) {
            let turned = (0..corners.len()).map(|i| if side > 0.0 { i } else { corners.len() - 1 - i });
            connectivity.extend(turned.map(|i| (first + corners[i]) as u64));
            offsets.push(connectivity.len() as u64);
            types.push(if corners.len() == 3 { CellType::Triangle } else { CellType::Quad });
        }
    }
    let piece = UnstructuredGridPiece {
        points: points.into(),
        cells: Cells { cell_verts: VertexNumbers::XML { connectivity, offsets }, types },
        data: Attributes {
            point: vec![Attribute::scalars("u", 1).with_data(u)],
            cell: vec![Attribute::vectors("shear_stress").with_data(shear)],
        },
    };
    let version = Version::XML { major: 1, minor: 0 };
    let file = Vtk {
        version,
        title: String::new(),
        byte_order: ByteOrder::LittleEndian,
        data: DataSet::inline(piece),
        file_path: None,
    };
    // vtkio's indices are unsigned, which meshio turns into floats. As signed numbers they have the same bytes.
    let xml = file
        .try_into_xml_format(Compressor::ZLib, 1)?
        .to_string()
        .replace("Array type=\"UInt64\"", "Array type=\"Int64\"");
    Ok(format!("<?xml version=\"1.0\"?>\n{}{xml}\n", remark(field)))
}

fn remark(field: &Field) -> String {
    let cells = field.mesh().cells().len();
    if field.is_sampled() {
        format!("<!-- The solution is sampled on {cells} cells in each half. -->\n")
    } else {
        String::new()
    }
}

/// The `.pvd` file that gives each field's time. vtkio has no such collections.
pub(super) fn collection(files: &[(f64, String, &Field)]) -> String {
    let entry = |(time, name, _): &(f64, String, &Field)| {
        format!("    <DataSet timestep=\"{time:?}\" part=\"0\" file=\"{name}\"/>\n")
    };
    format!(
        "<?xml version=\"1.0\"?>\n{}<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n{}  </Collection>\n</VTKFile>\n",
        files.first().map_or_else(String::new, |(_, _, field)| remark(field)),
        files.iter().map(entry).collect::<String>()
    )
}
