//! Fields for ParaView: both halves of the body, with the displacement on the vertices and the stress on the cells.
//!
//! The files are VTK's XML unstructured grids. Each array is one zlib block in base64, after a header of four sizes.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use cohesive::Field;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::Error;
use crate::figure::deformed::von_mises;

/// The sign of y in the upper and in the lower half.
const SIDES: [f64; 2] = [1.0, -1.0];
/// VTK's numbers for the kinds of cell.
const TRIANGLE: u8 = 5;
const QUADRILATERAL: u8 = 9;

/// One `DataArray` of the file.
struct Array {
    name: &'static str,
    /// VTK's name for the type of a component.
    number_type: &'static str,
    components: usize,
    little_endian: Vec<u8>,
}

impl Array {
    /// The values of the upper half and then of the lower, where `mirrored` gives them for a sign of y.
    fn of_both_halves<T, const N: usize>(
        name: &'static str,
        values: &[T],
        mirrored: impl Fn(&T, f64) -> [f64; N],
    ) -> Self {
        let mut little_endian = Vec::with_capacity(2 * values.len() * N * size_of::<f64>());
        for side in SIDES {
            for value in values {
                little_endian.extend(mirrored(value, side).map(f64::to_le_bytes).as_flattened());
            }
        }
        Self { name, number_type: "Float64", components: N, little_endian }
    }

    /// They are signed, since meshio turns unsigned indices into floats.
    fn of_indices(name: &'static str, indices: &[usize]) -> Self {
        let little_endian = indices.iter().flat_map(|&index| (index as i64).to_le_bytes()).collect();
        Self { name, number_type: "Int64", components: 1, little_endian }
    }

    fn element(&self) -> io::Result<String> {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&self.little_endian)?;
        let compressed = encoder.finish()?;
        let length = self.little_endian.len();
        // The number of blocks, the length of a block and of the last one, and the compressed length of each.
        let header = [1, length, length, compressed.len()].map(|size| (size as u64).to_le_bytes());
        let Self { name, number_type, components, .. } = self;
        Ok(format!(
            "<DataArray type=\"{number_type}\" Name=\"{name}\" format=\"binary\" NumberOfComponents=\"{components}\">\
             {}{}</DataArray>\n",
            STANDARD.encode(header.as_flattened()),
            STANDARD.encode(compressed)
        ))
    }

    /// The attribute that makes this the array that ParaView's filters take unless they are told otherwise.
    fn role(&self) -> String {
        let role = match self.components {
            1 => "Scalars",
            3 => "Vectors",
            _ => "Tensors",
        };
        format!(" {role}=\"{}\"", self.name)
    }
}

/// The solution, on the vertices and on the cells.
struct Solution {
    on_vertices: Vec<Array>,
    on_cells: Vec<Array>,
}

/// The lower half mirrors the upper. In antiplane shear `u` and so `∂u/∂x` change sign, and in mode I `u_y` and `σ_xy`.
fn solution(field: &Field) -> Result<Solution, cohesive::Error> {
    let (Some(along), Some(stress)) = (field.u_x(), field.stress_tensor()?) else {
        return Ok(Solution {
            on_vertices: vec![Array::of_both_halves("u", field.u(), |u, side| [side * u])],
            on_cells: vec![Array::of_both_halves("shear_stress", &field.stress()?, |&[x, y], side| [side * x, y, 0.0])],
        });
    };
    let displacements: Vec<[f64; 2]> = along.iter().zip(field.u()).map(|(&x, &y)| [x, y]).collect();
    let tensor = |&[xx, yy, zz, xy]: &[f64; 4], side: f64| [xx, side * xy, 0.0, side * xy, yy, 0.0, 0.0, 0.0, zz];
    Ok(Solution {
        on_vertices: vec![Array::of_both_halves("displacement", &displacements, |&[x, y], side| [x, side * y, 0.0])],
        on_cells: vec![
            Array::of_both_halves("stress", &stress, tensor),
            Array::of_both_halves("von_mises", &stress, |tensor, _| [von_mises(tensor)]),
        ],
    })
}

/// The cells of both halves, all counter-clockwise.
fn cells(mesh: &mesh::Mesh) -> [Array; 3] {
    let mut connectivity: Vec<usize> = Vec::new();
    let mut offsets = Vec::new();
    let mut kinds = Vec::new();
    for side in SIDES {
        for corners in mesh.cells().iter().map(|cell| cell.vertices()) {
            if side > 0.0 {
                connectivity.extend(corners);
            } else {
                connectivity.extend(corners.iter().rev().map(|corner| mesh.vertices().len() + corner));
            }
            offsets.push(connectivity.len());
            kinds.push(if corners.len() == 3 { TRIANGLE } else { QUADRILATERAL });
        }
    }
    [
        Array::of_indices("connectivity", &connectivity),
        Array::of_indices("offsets", &offsets),
        Array { name: "types", number_type: "UInt8", components: 1, little_endian: kinds },
    ]
}

/// The content of the file with this name.
pub(super) fn grid(field: &Field, name: &str) -> Result<String, Error> {
    let elements = |arrays: &[Array]| {
        let elements: io::Result<String> = arrays.iter().map(Array::element).collect();
        elements.map_err(|cause| Error::writing(name.as_ref(), cause))
    };
    let roles = |arrays: &[Array]| arrays.iter().map(Array::role).collect::<String>();
    let mesh = field.mesh();
    let Solution { on_vertices, on_cells } = solution(field)?;
    let points = Array::of_both_halves("Points", mesh.vertices(), |&[x, y], side| [x, side * y, 0.0]);
    let parts = [
        format!("<?xml version=\"1.0\"?>\n{}", remark(field)),
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\" \
         compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n"
            .to_owned(),
        format!(
            "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
            2 * mesh.vertices().len(),
            2 * mesh.cells().len()
        ),
        format!("<PointData{}>\n{}</PointData>\n", roles(&on_vertices), elements(&on_vertices)?),
        format!("<CellData{}>\n{}</CellData>\n", roles(&on_cells), elements(&on_cells)?),
        format!("<Points>\n{}</Points>\n", elements(&[points])?),
        format!("<Cells>\n{}</Cells>\n", elements(&cells(mesh))?),
        "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n".to_owned(),
    ];
    Ok(parts.concat())
}

fn remark(field: &Field) -> String {
    let cells = field.mesh().cells().len();
    if field.is_sampled() {
        format!("<!-- The solution is sampled on {cells} cells in each half. -->\n")
    } else {
        String::new()
    }
}

/// The `.pvd` file that gives each field's time.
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
