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
        }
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
