//! Fields for ParaView: both halves of the body, with the displacement on the vertices and the stress on the cells.

use cohesive::Field;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version, VertexNumbers, Vtk,
};
use vtkio::xml::Compressor;

use crate::Error;
use crate::figure::deformed::von_mises;

/// The lower half mirrors the upper. In antiplane shear `u` and so `∂u/∂x` change sign, and in mode I `u_y` and `σ_xy`.
fn attributes(field: &Field) -> Result<Attributes, cohesive::Error> {
    fn both<T, const N: usize>(values: &[T], mirrored: impl Fn(&T, f64) -> [f64; N]) -> Vec<f64> {
        [1.0, -1.0]
            .iter()
            .flat_map(|&side| values.iter().flat_map(|value| mirrored(value, side)).collect::<Vec<_>>())
            .collect()
    }
    let (Some(along), Some(stress)) = (field.u_x(), field.stress_tensor()?) else {
        return Ok(Attributes {
            point: vec![Attribute::scalars("u", 1).with_data(both(field.u(), |u, side| [side * u]))],
            cell: vec![
                Attribute::vectors("shear_stress")
                    .with_data(both(&field.stress()?, |&[x, y], side| [side * x, y, 0.0])),
            ],
        });
    };
    let pairs: Vec<(&f64, &f64)> = along.iter().zip(field.u()).collect();
    let tensors = both(&stress, |&[xx, yy, zz, xy], side| [xx, side * xy, 0.0, side * xy, yy, 0.0, 0.0, 0.0, zz]);
    Ok(Attributes {
        point: vec![Attribute::vectors("displacement").with_data(both(&pairs, |(x, y), side| [**x, side * **y, 0.0]))],
        cell: vec![
            Attribute::tensors("stress").with_data(tensors),
            Attribute::scalars("von_mises", 1).with_data(both(&stress, |tensor, _| [von_mises(tensor)])),
        ],
    })
}

/// The content of the file with this name.
pub(super) fn grid(field: &Field, name: &str) -> Result<String, Error> {
    let (mesh, mut points) = (field.mesh(), Vec::new());
    let (mut connectivity, mut offsets, mut types) = (Vec::new(), Vec::new(), Vec::new());
    for side in [1.0, -1.0] {
        let first = points.len() / 3;
        points.extend(mesh.vertices().iter().flat_map(|&[x, y]| [x, side * y, 0.0]));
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
        data: attributes(field)?,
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
        .try_into_xml_format(Compressor::ZLib, 1)
        .map_err(|cause| Error::writing(name.as_ref(), cause))?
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
