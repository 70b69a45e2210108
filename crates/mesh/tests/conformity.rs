//! Hanging nodes, overlaps and slits, in any position, unit and rounding.

use mesh::{Cell, Error, Grid, Mesh, Point};

/// A rectangle's corners and its cell counts.
type Block = ([f64; 4], [usize; 2]);

/// Meshes each block, and merges coincident vertices where `merge` holds.
fn blocks(blocks: &[Block], merge: impl Fn(Point) -> bool) -> (Vec<Point>, Vec<Cell>) {
    let (mut points, mut cells) = (Vec::<Point>::new(), Vec::new());
    for &([x0, y0, x1, y1], counts) in blocks {
        let block = Grid::new(x1 - x0, y1 - y0, counts).unwrap().to_mesh().unwrap();
        let mut index = |&[x, y]: &Point| {
            let p = [x0 + x, y0 + y];
            points.iter().position(|q| merge(p) && (p[0] - q[0]).hypot(p[1] - q[1]) < 1e-13).unwrap_or_else(|| {
                points.push(p);
                points.len() - 1
            })
        };
        let vertices: Vec<usize> = block.vertices().iter().map(&mut index).collect();
        cells
            .extend(block.cells().iter().map(|c| Cell::Quadrilateral([0, 1, 2, 3].map(|i| vertices[c.vertices()[i]]))));
    }
    (points, cells)
}

/// The mesh as it is, then turned, scaled and rounded to seven digits; each with the way back for a point.
fn placings((points, cells): (Vec<Point>, Vec<Cell>)) -> Vec<(Result<Mesh, Error>, impl Fn(Point) -> Point)> {
    let mut random = fastrand::Rng::with_seed(1);
    let turn = |[x, y]: Point, angle: f64| [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()];
    let place = |round: i32| {
        let (angle, unit) = if round == 0 { (0.0, 1.0) } else { (7.0 * random.f64(), 10f64.powi(random.i32(-12..12))) };
        let moved = points.iter().map(|&p| turn(p, angle).map(|c| format!("{:.6e}", c * unit).parse().unwrap()));
        let mut cells = cells.clone();
        random.shuffle(&mut cells);
        (Mesh::new(moved.collect(), cells), move |p: Point| turn(p.map(|c| c / unit), -angle))
    };
    (0..30).map(place).collect()
}

fn assert_slits(body: (Vec<Point>, Vec<Cell>), expected: &[[Point; 2]]) {
    for (mesh, back) in placings(body) {
        let mesh = mesh.unwrap();
        let near = |p: Point, q: Point| (back(p)[0] - q[0]).hypot(back(p)[1] - q[1]) < 1e-4;
        assert_eq!(mesh.slits().len(), expected.len(), "{:?}", mesh.slits());
        for &[a, b] in expected {
            assert!(mesh.slits().iter().any(|&[p, q]| near(p, a) && near(q, b) || near(p, b) && near(q, a)));
        }
        assert_eq!(mesh.refine().slits(), mesh.slits());
    }
}

const LEFT: [f64; 4] = [0.0, 0.0, 1.0, 1.0];
const RIGHT: [f64; 4] = [1.0, 0.0, 2.0, 1.0];

#[test]
fn a_single_edge_against_several_has_hanging_nodes() {
    let step = [1.0, 0.0, 2.0, 0.4];
    for (left, right, merged) in [
        ([1, 1], (RIGHT, [2, 2]), true),
        ([1, 1], (RIGHT, [1, 7]), true),
        ([4, 4], (RIGHT, [8, 8]), true),
        ([1, 1], (RIGHT, [3, 3]), false),
        ([1, 1], (step, [1, 1]), true),
    ] {
        for (mesh, back) in placings(blocks(&[(LEFT, left), right], |_| merged)) {
            let error = mesh.unwrap_err();
            assert!(matches!(error, Error::Hanging { point, .. } if (back(point)[0] - 1.0).abs() < 1e-5), "{error}");
        }
    }
}

#[test]
fn a_tiny_cell_hangs_on_a_large_one() {
    let (points, cells) = blocks(&[(LEFT, [1, 1]), ([1.0, 0.0, 1.0 + 1e-9, 1e-9], [1, 1])], |_| true);
    assert!(matches!(Mesh::new(points, cells), Err(Error::Hanging { cell: 0, point: [1.0, 1e-9], .. })));
}

#[test]
fn other_seams_are_slits_from_end_to_end() {
    let seam = [[1.0, 0.0], [1.0, 1.0]];
    for (left, right) in [(4, 4), (4, 8), (5, 7), (2, 3), (1, 1)] {
        let both = [(LEFT, [2, left]), (RIGHT, [3, right])];
        assert_slits(blocks(&both, |_| false), &[seam]);
        assert_slits(blocks(&both, |[_, y]| y == 0.0), &[seam]);
    }
    let matching = [(LEFT, [2, 8]), (RIGHT, [3, 8])];
    assert_slits(blocks(&matching, |[_, y]| y == 0.0 || y == 1.0), &[seam]);
    let two = [[[1.0, 0.0], [1.0, 0.25]], [[1.0, 0.5], [1.0, 1.0]]];
    assert_slits(blocks(&matching, |[_, y]| (0.25..=0.5).contains(&y)), &two);
}

#[test]
fn a_slit_goes_round_corners() {
    let ring = [([0.0, 0.0, 3.0, 1.0], [6, 2]), ([0.0, 1.0, 1.0, 2.0], [2, 2]), ([2.0, 1.0, 3.0, 2.0], [2, 2])];
    let with_core = |outer: &[Block]| {
        let ((mut points, mut cells), (core, inner)) = (blocks(outer, |_| true), blocks(&[(LEFT, [3, 3])], |_| true));
        cells.extend(inner.iter().map(|c| Cell::Quadrilateral([0, 1, 2, 3].map(|i| c.vertices()[i] + points.len()))));
        points.extend(core.iter().map(|point| point.map(|c| c + 1.0)));
        (points, cells)
    };
    assert_slits(with_core(&ring), &[[[1.0, 2.0], [2.0, 2.0]]]);
    for (mesh, _) in placings(with_core(&[&ring[..], &[([0.0, 2.0, 3.0, 3.0], [6, 2])]].concat())) {
        assert!(matches!(mesh.unwrap().slits(), [[start, end]] if start != end));
    }
}

#[test]
fn sound_meshes_have_no_slit() {
    assert_slits(blocks(&[(LEFT, [3, 4]), (RIGHT, [5, 4])], |_| true), &[]);
    assert_slits(blocks(&[(LEFT, [3, 4]), ([1.001, 0.0, 2.0, 1.0], [1, 1])], |_| true), &[]);
    assert_slits(blocks(&[(LEFT, [2, 2]), ([1.0, 1.0, 2.0, 2.0], [3, 3])], |_| false), &[]);
    assert_slits(blocks(&[([0.0, 0.0, 1.0, 2e-5], [5, 1])], |_| true), &[]);
    let (points, cells) = blocks(&[(LEFT, [12, 12])], |_| true);
    assert_slits((points.iter().map(|point| point.map(|c| c.powi(3))).collect(), cells), &[]);
}

#[test]
fn the_tip_of_a_sharp_notch_does_not_hang() {
    let points = vec![[0.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.7, 5e-5], [0.0, 1.0]];
    assert!(Mesh::new(points, vec![Cell::Triangle([0, 1, 2]), Cell::Triangle([0, 3, 4])]).is_ok());
}

#[test]
fn overlaps_are_found_without_shared_vertices() {
    for patch in [
        ([0.41, 0.42, 0.43, 0.44], [1, 1]),
        ([0.2, 0.2, 0.8, 0.8], [3, 3]),
        ([0.7, 0.3, 1.5, 0.6], [4, 2]),
        ([-1.0, 0.45, 2.0, 0.46], [1, 1]),
        ([-1.0, -1.0, 2.0, 2.0], [1, 1]),
        ([0.99, 0.0, 2.0, 1.0], [5, 5]),
        (LEFT, [5, 5]),
    ] {
        for (mesh, _) in placings(blocks(&[(LEFT, [5, 5]), patch], |_| false)) {
            assert!(matches!(mesh, Err(Error::Overlap { .. })), "{patch:?}");
        }
    }
}

#[test]
fn a_fan_may_turn_once_and_no_further() {
    let fan = |count: usize| {
        let rim = (0..=count).map(|i| [(i as f64).cos(), (i as f64).sin()]);
        Mesh::new(rim.chain([[0.0; 2]]).collect(), (0..count).map(|i| Cell::Triangle([count + 1, i, i + 1])).collect())
    };
    assert!(fan(6).is_ok());
    assert_eq!(fan(7), Err(Error::Overlap { cells: [0, 6] }));
}

#[test]
fn rectangles_at_random_overlap_when_their_intervals_do() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let mut block = || {
            let [x, y, width, height] = [0..12, 0..12, 1..5, 1..5].map(|range| f64::from(random.u8(range)));
            ([x, y, x + width, y + height], [random.usize(1..5), random.usize(1..5)])
        };
        let all = [block(), block(), block()];
        let meet = |i: usize, j: usize| (0..2).all(|k| all[i].0[k] < all[j].0[k + 2] && all[j].0[k] < all[i].0[k + 2]);
        let (points, cells) = blocks(&all, |_| false);
        let found = matches!(Mesh::new(points, cells), Err(Error::Overlap { .. }));
        assert_eq!(found, meet(0, 1) || meet(0, 2) || meet(1, 2), "{all:?}");
    }
}
