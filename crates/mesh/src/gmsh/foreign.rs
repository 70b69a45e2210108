//! Tells from its content what a file is that has no `$MeshFormat`, and how to make a Gmsh mesh of it.

use super::Error;

/// Only this many bytes at the start are looked at.
const HEAD: usize = 1 << 18;

/// Names the format, or says only that it is not Gmsh's.
pub(super) fn identify(bytes: &[u8]) -> Error {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]).to_ascii_lowercase();
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let opens = |words: &[&str]| words.iter().any(|word| text.trim_start().starts_with(word));
    let line_opens = |words: &[&str]| lines.iter().any(|line| words.iter().any(|word| line.starts_with(word)));
    let meshio = |format: &str| {
        // These formats need h5py or netCDF4 as well.
        let package = if ["med", "xdmf", "exodus"].contains(&format) { "\"meshio[all]\"" } else { "meshio" };
        format!(
            "Convert it with `meshio convert --input-format {format} --output-format gmsh22 --ascii FILE mesh.msh`. \
             Or, to keep its named sets, use jerky from Python and give mesh.file as `meshio.read(FILE)`. \
             Either needs `pip install {package}`"
        )
    };
    let gmsh = |ending: &str| format!("Convert it with `gmsh FILE.{ending} -save -format msh41 -o mesh.msh`");
    let export = |to: &str, format: &str| format!("Export the mesh in {to} format. {}", meshio(format));
    let mesh = |ending: &str| format!("Mesh it with `gmsh -2 FILE.{ending}`");

    let hdf5 = bytes.starts_with(b"\x89HDF");
    let netcdf = bytes.starts_with(b"CDF\x01") || bytes.starts_with(b"CDF\x02") || hdf5 && has(&["num_el_blk"]);
    let (format, cure) = if netcdf {
        ("an Exodus file", meshio("exodus"))
    } else if hdf5 {
        match has(&["ens_maa", "infos_generales"]) {
            true => ("a MED file", meshio("med")),
            false => ("an HDF5 file", format!("Take the XDMF file that goes with it. {}", meshio("xdmf"))),
        }
    } else if bytes.starts_with(b"\x1f\x8b") || bytes.starts_with(b"PK\x03\x04") {
        ("a compressed archive", "Unpack it, or export the mesh from the program that wrote it".to_owned())
    } else if lines.iter().any(|line| ["$nod", "$noe", "$elm"].contains(line)) {
        ("a mesh in Gmsh's format 1", gmsh("msh"))
    } else if opens(&["# vtk datafile"]) {
        ("a VTK file", meshio("vtk"))
    } else if has(&["<vtkfile"]) {
        ("a VTK XML file", meshio("vtu"))
    } else if has(&["<xdmf"]) {
        ("an XDMF file", meshio("xdmf"))
    } else if has(&["<dolfin"]) {
        ("a FEniCS XML file", meshio("dolfin-xml"))
    } else if has(&["created by comsol", "# major & minor version"]) {
        ("a COMSOL file", export("Nastran", "nastran"))
    } else if line_opens(&["*keyword", "*element_shell", "*element_solid"]) {
        ("an LS-DYNA keyword file", export("Nastran", "nastran"))
    } else if line_opens(&["*heading", "*node", "*element", "*part"]) {
        ("an Abaqus input file", meshio("abaqus"))
    } else if line_opens(&["begin bulk", "grid  ", "grid,", "grid*", "grid\t", "cquad4", "ctria3"]) {
        // meshio refuses the cards alone, and Gmsh takes them.
        ("a Nastran bulk data file", if has(&["begin bulk"]) { meshio("nastran") } else { gmsh("bdf") })
    } else if line_opens(&["/prep7", "nblock", "eblock", "/com,ansys"]) {
        ("an ANSYS archive or command file", export("Abaqus", "abaqus"))
    } else if opens(&["(0 ", "(1 ", "(2 ", "(10 ", "(10("]) {
        ("an ANSYS Fluent mesh", meshio("ansys"))
    } else if has(&["gambit neutral file"]) {
        ("a Gambit neutral file", export("Fluent", "ansys"))
    } else if line_opens(&["meshversionformatted"]) {
        ("a Medit file", meshio("medit"))
    } else if line_opens(&["ndime="]) {
        ("an SU2 file", meshio("su2"))
    } else if lines.contains(&"mesh3d") {
        ("a Netgen file", meshio("netgen"))
    } else if line_opens(&["mesh"]) && has(&["elemtype"]) {
        ("a GiD mesh", export("Nastran", "nastran"))
    } else if matches!(lines[..], ["-1", dataset, ..] if dataset.parse::<u16>().is_ok()) {
        ("an I-DEAS universal (UNV) file", gmsh("unv"))
    } else if opens(&["solid"]) && has(&["facet"]) || is_binary_stl(bytes) {
        ("an STL file", meshio("stl"))
    } else if lines.first() == Some(&"ply") {
        ("a PLY file", meshio("ply"))
    } else if opens(&["iso-10303"]) {
        ("a STEP geometry", mesh("step"))
    } else if has(&["point(", "point (", "setfactory", "rectangle(", "plane surface"]) && has(&[";"]) {
        ("a Gmsh .geo script", mesh("geo"))
    } else {
        return Error::NotGmsh;
    };
    Error::Foreign { format, cure }
}

/// A header of 80 bytes, a count, and 50 bytes for each triangle.
fn is_binary_stl(bytes: &[u8]) -> bool {
    let count = bytes.get(80..).and_then(|rest| rest.first_chunk()).map(|&count| u32::from_le_bytes(count));
    count.is_some_and(|count| bytes.len() as u64 == 84 + 50 * u64::from(count))
}
