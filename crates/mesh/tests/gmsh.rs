//! The Gmsh reader, on one mesh as Gmsh saves it and on small files written here.

use std::path::Path;
use std::time::{Duration, Instant};

use mesh::{Mesh, gmsh};

fn saved_files() -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/plate");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "msh")
        .map(|path| (path.file_name().unwrap().display().to_string(), std::fs::read(&path).unwrap()))
        .collect();
    files.sort();
    files
}

/// The signed area, and the centres of the cells in a fixed order.
fn shape(mesh: &Mesh) -> (f64, Vec<[i64; 2]>) {
    let cross = |[a, b]: [usize; 2]| {
        let (p, q) = (mesh.vertices()[a], mesh.vertices()[b]);
        (p[0] * q[1] - p[1] * q[0]) / 2.0
    };
    let mut centres: Vec<_> = mesh.centres().map(|centre| centre.map(|c| (c * 1e7).round() as i64)).collect();
    centres.sort_unstable();
    (mesh.outline().into_iter().map(cross).sum(), centres)
}

fn length(mesh: &Mesh, name: &str) -> f64 {
    let ends = mesh.boundary(name).unwrap().edges().iter().map(|edge| edge.map(|vertex| mesh.vertices()[vertex]));
    ends.map(|[p, q]| (q[0] - p[0]).hypot(q[1] - p[1])).sum()
}

fn version2(nodes: &[&str], elements: &[&str]) -> String {
    let section = |name: &str, lines: &[&str]| format!("${name}\n{}\n{}\n$End{name}\n", lines.len(), lines.join("\n"));
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}{}", section("Nodes", nodes), section("Elements", elements))
}

const SQUARE: [&str; 4] = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];

fn refusal(text: &str) -> String {
    gmsh::parse(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn every_format_gives_the_same_mesh() {
    let files = saved_files();
    assert!(files.len() >= 12);
    let (_, centres) = shape(&gmsh::parse(&files[0].1).unwrap());
    for (name, bytes) in &files {
        let mesh = gmsh::parse(bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!((shape(&mesh).0 - 1.0).abs() < 1e-12, "{name}");
        assert_eq!(shape(&mesh).1, centres, "{name}");
        for (boundary, expected) in [("load", 2.0), ("7", 2.0), ("8", 1.5)] {
            assert!((length(&mesh, boundary) - expected).abs() < 1e-12, "{name}: {boundary}");
            assert!(mesh.boundary(boundary).unwrap().loose_edges().is_empty(), "{name}: {boundary}");
        }
        let left: Vec<usize> = mesh.centres().enumerate().filter(|(_, [x, _])| *x < 1.0).map(|(i, _)| i).collect();
        assert_eq!(mesh.region("Left Half").unwrap().cells(), left, "{name}");
        assert_eq!(mesh.region("9").unwrap().cells().len(), mesh.cells().len(), "{name}");
        assert_eq!((mesh.regions().len(), mesh.boundary("load").unwrap().number()), (2, Some(7)), "{name}");
        assert!(mesh.slits().is_empty() && mesh.point_groups().is_empty(), "{name}");
    }
}

#[test]
fn reads_binary_format_4_0_in_both_byte_orders() {
    for big_endian in [false, true] {
        let order = |bytes: &[u8]| if big_endian { bytes.iter().rev().copied().collect() } else { bytes.to_vec() };
        let ints = |values: &[i32]| values.iter().flat_map(|v| order(&v.to_le_bytes())).collect::<Vec<u8>>();
        let sizes = |values: &[u64]| values.iter().flat_map(|v| order(&v.to_le_bytes())).collect::<Vec<u8>>();
        let node = |tag: i32, x: f64, y: f64| [ints(&[tag]), sizes(&[x.to_bits(), y.to_bits(), 0])].concat();
        let file = [
            [b"$MeshFormat\n4 1 8\n".to_vec(), ints(&[1]), b"\n$EndMeshFormat\n$Nodes\n".to_vec()].concat(),
            [sizes(&[1, 3]), ints(&[5, 2, 0]), sizes(&[3])].concat(),
            [node(10, 0.0, 0.0), node(20, 2.0, 0.0), node(30, 0.0, 3.0)].concat(),
            b"\n$EndNodes\n$Elements\n".to_vec(),
            [sizes(&[1, 1]), ints(&[5, 2, 2]), sizes(&[1]), ints(&[1, 10, 20, 30])].concat(),
            b"\n$EndElements\n".to_vec(),
        ];
        assert_eq!(shape(&gmsh::parse(&file.concat()).unwrap()).0, 3.0);
    }
}

#[test]
fn takes_odd_tags_unused_nodes_line_ends_and_unknown_sections() {
    let nodes = ["900000000000 1 1 1e-17", "5 9 9 4", "3 0 0 0", "77 0 1 0", "2 1 0 0"];
    let text = version2(&nodes, &["9 3 0 3 77 900000000000 2", "4 15 2 0 0 5"]);
    let text = format!("\u{feff}$Comments\n$Nodes are below\n$EndComments\n{text}$Novel\n1 2\n$EndNovel");
    let mesh = gmsh::parse(text.replace('\n', "  \r\n").as_bytes()).unwrap();
    assert_eq!((mesh.vertices().len(), shape(&mesh).0, mesh.boundaries().len()), (4, 1.0, 0));
}

#[test]
fn refusals_name_the_cause_the_place_and_the_remedy() {
    let cases = [
        (version2(&SQUARE, &["6 9 0 1 2 3 1 2 3"]), ["element 6", "higher order", "ElementOrder"]),
        (version2(&SQUARE, &["6 4 0 1 2 3 4"]), ["element 6", "3-D", "gmsh -2"]),
        (version2(&SQUARE, &["6 3 0 1 2 4 3"]), ["element 6", "tangled", "Refine"]),
        (version2(&SQUARE, &["6 2 0 1 2 3", "8 2 0 1 2 4"]), ["element 6 and element 8", "overlap", "again"]),
        (version2(&SQUARE, &["6 2 0 1 2 5"]), ["element 6", "node 5", "again"]),
        (version2(&SQUARE, &["6 1 0 1 2"]), ["without a triangle", "Physical Surface", "gmsh -2"]),
        (version2(&["1 0 0 0", "2 1 0 0", "3 0 1 1"], &["1 2 0 1 2 3"]), ["node 3", "3-D", "x-y plane"]),
        (version2(&["1 0 0 0", "1 1 0 0"], &[]), ["node 1", "twice", "own number"]),
        (version2(&["1 0 O 0"], &[]), ["line 6", "`O`", "again"]),
        (version2(&["1 0 nan 0"], &[]), ["line 6", "finite", "again"]),
        (version2(&SQUARE, &[]).replace("\n4\n", "\n18446744073709551615\n"), ["line 10", "$EndNodes", "again"]),
        ("$MeshFormat\n3.0 0 8".to_owned(), ["3.0", "cannot be read", "4.1"]),
        ("Point(1) = {0, 0, 0};".to_owned(), ["not a Gmsh mesh", "$MeshFormat", "gmsh -2"]),
    ];
    for (text, words) in cases {
        let message = refusal(&text);
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

#[test]
fn a_hanging_node_goes_by_its_number_in_the_file() {
    let nodes = [&SQUARE[..], &["50 1 0.5 0", "60 2 0.5 0"]].concat();
    let message = refusal(&version2(&nodes, &["7 2 0 2 60 50", "8 2 0 50 60 3", "9 3 0 1 2 3 4"]));
    assert!(["node 50", "(1, 0.5)", "hanging", "element 9", "Split"].iter().all(|w| message.contains(w)), "{message}");
}

#[test]
fn reads_utf_16_in_both_byte_orders_with_or_without_a_mark() {
    let text = version2(&SQUARE, &["1 3 1 5 1 2 3 4"]) + "$PhysicalNames\n1\n2 5 \"Stähl\"\n$EndPhysicalNames\n";
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
            assert_eq!(gmsh::parse(&bytes).unwrap(), gmsh::parse(text.as_bytes()).unwrap());
        }
    }
}

#[test]
fn a_collapsed_quadrilateral_is_a_triangle() {
    let read = |element: &str| gmsh::parse(version2(&SQUARE, &[element]).as_bytes());
    for corners in ["1 1 2 3", "1 2 2 3", "1 2 3 3", "1 2 3 1"] {
        assert_eq!(read(&format!("1 3 0 {corners}")).unwrap(), read("1 2 0 1 2 3").unwrap());
    }
    for corners in ["1 2 1 3", "1 1 2 2"] {
        assert!(matches!(read(&format!("1 3 0 {corners}")), Err(gmsh::Error::Tangled { .. })));
    }
}

#[test]
fn keeps_loose_lines_and_physical_points_apart_from_the_edges() {
    let nodes = [&SQUARE[..], &["5 2 1 0"]].concat();
    let elements = ["1 3 0 1 2 3 4", "2 1 1 7 4 3", "3 1 1 7 3 5", "4 1 1 7 1 3", "5 15 1 7 1", "6 15 1 8 2"];
    let text = version2(&nodes, &elements) + "$PhysicalNames\n1\n0 7 \"pin\"\n$EndPhysicalNames\n";
    let mesh = gmsh::parse(text.as_bytes()).unwrap();
    assert_eq!(mesh.boundary("7").unwrap().edges(), [[2, 3]]);
    assert_eq!(mesh.boundary("7").unwrap().loose_edges(), [[[0.0, 0.0], [1.0, 1.0]], [[1.0, 1.0], [2.0, 1.0]]]);
    assert_eq!(mesh.point_groups(), ["pin", "8"]);
    let mesh = gmsh::parse(version2(&SQUARE, &elements[..3]).as_bytes()).unwrap();
    assert_eq!(mesh.boundary("7").unwrap().loose_edges(), [[[1.0, 1.0]; 2]]);
}

#[test]
fn one_file_of_a_partitioned_mesh_is_refused() {
    let (lower, upper) = ("1 2 5 1 1 2 1 -2 1 2 3", "2 2 4 1 1 1 2 1 3 4");
    assert!(gmsh::parse(version2(&SQUARE, &[lower, upper]).as_bytes()).is_ok());
    assert!(gmsh::parse(version2(&SQUARE, &["1 2 4 1 1 1 1 1 2 3"]).as_bytes()).is_ok());
    assert!(refusal(&version2(&SQUARE, &[lower])).contains("partition 1"));
    assert!(refusal(&version2(&SQUARE, &[upper])).contains("partition 2"));

    let version4 = |blocks: &[&str]| {
        let surfaces = "2 2 1 1 1 0 0 0 1 1 0 0 0\n3 2 1 1 2 0 0 0 1 1 0 0 0";
        format!(
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PartitionedEntities\n2\n0\n0 0 2 0\n{surfaces}\n\
             $EndPartitionedEntities\n$Nodes\n1 4 1 4\n2 2 0 4\n1 2 3 4\n0 0 0 1 0 0 1 1 0 0 1 0\n$EndNodes\n\
             $Elements\n{} 2 1 2\n{}\n$EndElements\n",
            blocks.len(),
            blocks.join("\n")
        )
    };
    let (lower, upper) = ("2 2 2 1\n1 1 2 3", "2 3 2 1\n2 1 3 4");
    assert!(gmsh::parse(version4(&[lower, upper]).as_bytes()).is_ok());
    assert!(refusal(&version4(&[lower])).contains("partition 1"));
    assert!(refusal(&version4(&[upper])).contains("partition 2"));
}

#[test]
fn other_formats_are_named_with_a_way_to_convert_them() {
    let binary_stl = [&[0; 80][..], &[1, 0, 0, 0], &[0; 50]].concat();
    let files: [(&[u8], &str); 23] = [
        (b"** exported\n*NODE, NSET=all\n1, 0., 0.\n", "Abaqus"),
        (b"$ a comment\n*KEYWORD\n*NODE\n", "LS-DYNA"),
        (
            b"$ Nodes\nGRID           1              0.      0.      0.\n",
            "Nastran bulk data file. Convert it with `gmsh",
        ),
        (b"SOL 101\nCEND\nBEGIN BULK\n", "Nastran bulk data file. Convert it with `meshio"),
        (b"# a comment\nmesh3d\ndimension\n2\n", "Netgen"),
        (b"        CONTROL INFO 2.4.6\n** GAMBIT NEUTRAL FILE\n", "Gambit neutral file. Export"),
        (b"/PREP7\nNBLOCK,6,SOLID\n", "ANSYS"),
        (b"(0 \"Grid\")\n(2 2)\n(10 (0 1 4 0))\n", "Fluent"),
        (b"$NOD\r\n1\r\n1 0 0 0\r\n$ENDNOD\r\n", "format 1"),
        (b"// A plate\nSetFactory(\"OpenCASCADE\");\n", ".geo script"),
        (b"# vtk DataFile Version 2.0\n", "VTK"),
        (b"<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">", "VTK"),
        (b"<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">", "XDMF"),
        (b"<?xml version=\"1.0\"?>\n<dolfin>", "FEniCS"),
        (b"\x89HDF\r\n\x1a\n\0\0", "HDF5"),
        (b"\x89HDF\r\n\x1a\n\0\0ENS_MAA\0", "MED"),
        (b"\x89HDF\r\n\x1a\n\0\0num_el_blk\0", "Exodus"),
        (b"    -1\n  2411\n", "UNV"),
        (b"MeshVersionFormatted 2\nDimension 2\n", "Medit"),
        (b"solid plate\n facet normal 0 0 1\n", "STL"),
        (&binary_stl, "STL"),
        (b"# Created by COMSOL Multiphysics.\n", "COMSOL"),
        (b"ISO-10303-21;\n#1=CARTESIAN_POINT('',(0.,0.,0.));\n", "STEP"),
    ];
    for (bytes, format) in files {
        let message = gmsh::parse(bytes).unwrap_err().to_string();
        assert!(message.contains(format) && (message.contains("`meshio ") || message.contains("`gmsh ")), "{message}");
    }
    for text in ["", "t,w\n0,0\n", "$ only a comment\n"] {
        assert!(matches!(gmsh::parse(text.as_bytes()), Err(gmsh::Error::NotGmsh)));
    }
}

#[test]
fn a_written_mesh_is_read_back_as_it_was() {
    let nodes = [&SQUARE[..], &["5 2 1e-300 0"]].concat();
    let odd = version2(&nodes, &["1 2 0 1 2 3", "2 2 1 4 1 3 4", "3 1 1 7 3 5", "4 1 1 7 1 2", "5 15 1 8 2"]);
    for bytes in saved_files().into_iter().map(|(_, bytes)| bytes).chain([odd.into_bytes()]) {
        let mesh = gmsh::parse(&bytes).unwrap();
        assert_eq!(gmsh::parse(gmsh::write(&mesh).as_bytes()).unwrap(), mesh);

        let edges = vec![mesh.outline()[0]];
        let more = mesh.with_region("new", vec![0]).unwrap().with_boundary("new", edges).unwrap();
        let read = gmsh::parse(gmsh::write(&more).as_bytes()).unwrap();
        assert_eq!(read.region("new").unwrap().cells(), [0]);
        assert_eq!(length(&read, "new"), length(&more, "new"));
        assert_eq!(read.boundary("7"), more.boundary("7"));
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for (name, bytes) in saved_files() {
        for end in (20..bytes.len() - 2).step_by(7) {
            let message = gmsh::parse(&bytes[..end]).unwrap_err().to_string();
            assert!(message.contains("ends"), "{name} cut at {end}: {message}");
        }
    }
}

/// `FUZZ_SECONDS` makes it run that long.
#[test]
fn fuzz_mesh_reader() {
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let (files, mut random, start) = (saved_files(), fastrand::Rng::with_seed(1), Instant::now());
    let pieces: [&[u8]; 9] = [
        b"-1",
        b"0",
        b" 18446744073709551615 ",
        b"\xff\xff\xff\x7f",
        b"1e308",
        b"nan",
        b"\n",
        b"$Nodes\n",
        b"\0\0\0\0",
    ];
    let (mut rounds, mut accepted) = (0, 0);
    while rounds < 5000 || start.elapsed() < Duration::from_secs(seconds) {
        let mut bytes = random.choice(&files).unwrap().1.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            let (to, piece) = ((at + random.usize(..12)).min(bytes.len()), *random.choice(&pieces).unwrap());
            match random.u8(..4) {
                0 => bytes[at] = random.u8(..),
                1 => bytes[at] = random.u8(b'0'..=b'9'),
                2 => bytes[at..].iter_mut().zip(piece).for_each(|(byte, new)| *byte = *new),
                _ => drop(bytes.splice(at..to, piece.iter().copied())),
            }
        }
        if let Ok(mesh) = gmsh::parse(&bytes) {
            assert!(
                Mesh::new(mesh.vertices().to_vec(), mesh.cells().to_vec()).is_ok_and(|m| m.cells() == mesh.cells())
            );
            accepted += 1;
        }
        rounds += 1;
    }
    println!("{rounds} inputs, {accepted} accepted");
    assert!(0 < accepted && accepted < rounds);
}
