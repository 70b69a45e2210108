//! The meshes of the standard specimens: their outlines, their paths and the quality of their cells.

use std::f64::consts::PI;

use mesh::{Error, Mesh, Point, Shape, gmsh};

/// Each shape with its area and the length of its `load`, in units of `width`.
fn shapes(width: f64) -> [(Shape, f64, f64); 6] {
    [
        (Shape::Compact { width }, 0.75 - PI / 64.0, PI / 8.0),
        (Shape::Bend { width }, 2.25, 0.05),
        (Shape::EdgeTension { width }, 2.0, 1.0),
        (Shape::MiddleTension { width }, 0.5, 0.5),
        (Shape::Cantilever { length: width, half_height: 0.05 * width }, 0.05, 0.05),
        (Shape::Rectangle { length: width, half_height: 0.25 * width }, 0.25, 1.0),
    ]
}

fn path(mesh: &Mesh) -> Vec<f64> {
    let mut path: Vec<f64> = mesh.vertices().iter().filter(|[_, y]| *y == 0.0).map(|[x, _]| *x).collect();
    path.sort_by(f64::total_cmp);
    path
}

fn ends(mesh: &Mesh, name: &str) -> Vec<[Point; 2]> {
    mesh.boundary(name).unwrap().edges().iter().map(|edge| edge.map(|vertex| mesh.vertices()[vertex])).collect()
}

fn length(mesh: &Mesh, name: &str) -> f64 {
    ends(mesh, name).iter().map(|[p, q]| (q[0] - p[0]).hypot(q[1] - p[1])).sum()
}

fn least_sine(mesh: &Mesh) -> f64 {
    let corners = mesh.cells().iter().flat_map(|cell| {
        let corners = cell.vertices();
        (0..corners.len()).map(|i| [0, 1, 2].map(|k| mesh.vertices()[corners[(i + k) % corners.len()]]))
    });
    let sine = |[a, b, c]: [Point; 3]| ((c[1] - b[1]).atan2(c[0] - b[0]) - (b[1] - a[1]).atan2(b[0] - a[0])).sin();
    corners.map(sine).fold(1.0, f64::min)
}

#[test]
fn any_tip_size_and_unit_give_a_sound_mesh_of_the_shape() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..20 {
        let width = 10f64.powf(12.0 * random.f64() - 6.0);
        for (shape, area, load) in shapes(width) {
            let [[left, _], [right, height]] = shape.bounds();
            let tip = match round {
                0 => left,
                1 => right,
                2 => right - 1e-7 * width,
                _ => left + (right - left) * random.f64(),
            };
            let (least, near) = (width * 10f64.powf(-3.5 * random.f64()), tip + 0.1 * width * (random.f64() - 0.5));
            let slope = [0.05, 0.25, 1e9][round % 3];
            let size = |x: f64| least + slope * ((x - near).abs() - 20.0 * least).max(0.0);
            let mesh = shape.mesh(tip, size).unwrap();
            let case = format!("{shape:?}, round {round}");

            assert_eq!(mesh.bounds(), shape.bounds(), "{case}");
            let sides = mesh.outline().into_iter().map(|edge| edge.map(|vertex| mesh.vertices()[vertex]));
            let found: f64 = sides.map(|[p, q]| (p[0] * q[1] - p[1] * q[0]) / 2.0).sum();
            assert!((found / (area * width * width) - 1.0).abs() < 2e-3 && mesh.slits().is_empty(), "{case}");
            assert!((length(&mesh, "load") / (load * width) - 1.0).abs() < 1e-2, "{case}");
            for (name, side) in [("left", height), ("right", height), ("top", right - left)] {
                assert!((length(&mesh, name) / side - 1.0).abs() < 1e-12, "{case}");
            }
            assert!(least_sine(&mesh) > 0.2, "{case}: {}", least_sine(&mesh));

            let path = path(&mesh);
            // An edge that lies across a kink or a jump in the size is a little longer than the small side asks.
            let excess = if slope > 1.0 { 1.07 } else { 1.04 };
            assert!(path.windows(2).all(|x| x[1] - x[0] < excess * size(x[0].midpoint(x[1]))), "{case}");
            let at = path.iter().position(|&x| x == tip).unwrap();
            if 0 < at && at + 1 < path.len() {
                assert!(((path[at + 1] - tip) / (tip - path[at - 1])).ln().abs() < 0.15, "{case}");
            }
        }
    }
}

#[test]
fn the_path_has_the_size_that_was_asked_for_and_the_body_few_vertices() {
    let rectangle = Shape::Rectangle { length: 6.0, half_height: 1.0 };
    let size = |x: f64| 0.0005 + 0.1 * ((x - 3.09).abs() - 0.1).max(0.0);
    let mesh = rectangle.mesh(3.0, size).unwrap();
    assert!(path(&mesh).windows(2).all(|x| ((x[1] - x[0]) / size(x[0].midpoint(x[1])) - 1.0).abs() < 0.02));
    assert!(mesh.vertices().len() < 12 * path(&mesh).len());
    assert!(8 * mesh.cells().iter().filter(|cell| cell.vertices().len() == 3).count() < mesh.cells().len());
    assert_eq!(path(&Shape::Compact { width: 50.0 }.mesh(20.0, |_| 0.25).unwrap()).len(), 251);
}

#[test]
fn the_pins_are_where_the_standards_put_them() {
    let compact = Shape::Compact { width: 40.0 }.mesh(20.0, |_| 0.2).unwrap();
    let on_upper_half = |[x, y]: &Point| (x.hypot(y - 11.0) - 5.0).abs() < 1e-12 && *y >= 11.0;
    assert!(ends(&compact, "load").as_flattened().iter().all(on_upper_half));
    let bend = Shape::Bend { width: 40.0 }.mesh(20.0, |_| 0.2).unwrap();
    assert!(ends(&bend, "load").as_flattened().iter().all(|&[x, y]| x == 40.0 && y <= 2.0));
    assert!(ends(&bend, "roller").as_flattened().iter().all(|&[x, y]| x == 0.0 && (y - 80.0).abs() <= 2.0));
    assert!((length(&bend, "roller") - 4.0).abs() < 1e-12);
}

#[test]
fn a_cantilever_has_six_near_square_cells_through_its_arm_whatever_the_size() {
    let mesh = Shape::Cantilever { length: 100.0, half_height: 1.5 }.mesh(30.0, |_| 5.0).unwrap();
    assert_eq!((ends(&mesh, "load").len(), mesh.cells().len()), (6, 6 * 400));
}

#[test]
fn a_mesh_is_the_same_every_time_and_after_a_file() {
    for (shape, ..) in shapes(50.0) {
        let mesh = || shape.mesh(10.0, |x| 0.1 + 0.1 * (x - 12.0).abs()).unwrap();
        assert_eq!(gmsh::parse(gmsh::write(&mesh()).as_bytes()).unwrap(), mesh());
    }
}

#[test]
fn what_cannot_be_meshed_is_refused() {
    let shape = Shape::Bend { width: 10.0 };
    for tip in [-0.1, 10.1, 1e-12, f64::NAN] {
        assert!(matches!(shape.mesh(tip, |_| 0.1), Err(Error::Tip { .. })));
    }
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(shape.mesh(5.0, |x| if x > 7.0 { bad } else { 0.1 }), Err(Error::Size { x: 7.0..7.01, .. })));
        assert!(matches!(Shape::Compact { width: bad }.mesh(0.0, |_| 0.1), Err(Error::Sides { .. })));
    }
    assert!(matches!(shape.mesh(5.0, |x| 1e-20 + (x - 5.0).abs()), Err(Error::Size { .. })));
    for size in [4.99e-5, 1e-300] {
        assert_eq!(shape.mesh(5.0, |_| size), Err(Error::PathCells));
    }
    assert_eq!(Shape::Cantilever { length: 1e6, half_height: 1.0 }.mesh(5.0, |_| 1e3), Err(Error::PathCells));
    for (length, half_height) in [(1e6, 1.0), (1.0, 1e6)] {
        assert!(Shape::Rectangle { length, half_height }.mesh(0.0, |_| length / 50.0).unwrap().cells().len() < 5000);
    }
}
