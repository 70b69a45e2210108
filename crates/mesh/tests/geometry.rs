//! Grids, and the checks and queries of a mesh.

use mesh::{Cell, Error, Grid, Mesh};

#[test]
fn a_grid_refuses_what_it_cannot_be() {
    assert!(matches!(Grid::new(f64::NAN, 1.0, [1, 1]), Err(Error::Sides { .. })));
    assert!(matches!(Grid::new(1.0, -1.0, [1, 1]), Err(Error::Sides { .. })));
    assert_eq!(Grid::new(1.0, 1.0, [0, 1]), Err(Error::Empty));
    assert!(matches!(Grid::new(1.0, 1.0, [usize::MAX; 2]).unwrap().to_mesh(), Err(Error::TooLarge { .. })));
}

#[test]
fn a_refined_grid_is_the_finer_grid() {
    let refined = Grid::new(3.0, 1.0, [3, 2]).unwrap().to_mesh().unwrap().refine();
    let finer = Grid::new(3.0, 1.0, [6, 4]).unwrap().to_mesh().unwrap();
    let sorted = |mesh: &Mesh| {
        let mut centres: Vec<_> = mesh.centres().map(|centre| centre.map(f64::to_bits)).collect();
        centres.sort_unstable();
        centres
    };
    assert_eq!(sorted(&refined), sorted(&finer));
    assert_eq!(refined.boundary("TOP").unwrap().edges().len(), 6);
    assert_eq!(Mesh::new(refined.vertices().to_vec(), refined.cells().to_vec()).unwrap().cells(), refined.cells());
}

#[test]
fn cells_must_be_convex_but_may_have_a_straight_angle() {
    let quadrilateral =
        |third| Mesh::new(vec![[0.0, 0.0], [2.0, 0.0], third, [0.0, 2.0]], vec![Cell::Quadrilateral([0, 1, 2, 3])]);
    assert!(quadrilateral([1.0, 1.0]).is_ok());
    assert_eq!(quadrilateral([0.9, 0.9]), Err(Error::Tangled { cell: 0 }));
    assert_eq!(quadrilateral([2.0, 0.0]), Err(Error::Tangled { cell: 0 }));
    assert_eq!(quadrilateral([f64::NAN, 1.0]), Err(Error::Coordinate { vertex: 2 }));
    assert_eq!(Mesh::new(vec![], vec![Cell::Triangle([0, 1, 2])]), Err(Error::MissingVertex { vertex: 0, count: 0 }));
}

#[test]
fn parts_tell_separate_pieces_apart() {
    let vertices = vec![[0.0, 0.0], [5.0, 0.0], [1.0, 0.0], [6.0, 0.0], [0.0, 1.0], [5.0, 1.0]];
    let mesh = Mesh::new(vertices, vec![Cell::Triangle([0, 2, 4]), Cell::Triangle([1, 3, 5])]).unwrap();
    assert_eq!(mesh.parts(), [0, 1, 0, 1, 0, 1]);
}

#[test]
fn groups_hold_only_edges_and_cells_that_exist() {
    let mesh = Grid::new(2.0, 1.0, [2, 1]).unwrap().to_mesh().unwrap();
    assert!(mesh.clone().with_boundary("inner", vec![[1, 4], [1, 0]]).is_ok());
    for edge in [[0, 4], [0, 2], [1, 1]] {
        assert_eq!(mesh.clone().with_boundary("none", vec![edge]), Err(Error::MissingEdge { edge }));
    }
    assert_eq!(mesh.clone().with_region("none", vec![2]), Err(Error::MissingCell { cell: 2, count: 2 }));
    let finer = mesh.with_region("arm", vec![0]).unwrap().with_region("arm", vec![1, 1]).unwrap().refine();
    let right: Vec<usize> = finer.centres().enumerate().filter(|(_, [x, _])| *x > 1.0).map(|(cell, _)| cell).collect();
    assert_eq!((finer.regions().len(), finer.region("Arm").unwrap().cells()), (1, &right[..]));
}

#[test]
fn normals_point_out_of_the_body_whichever_way_an_edge_is_given() {
    let mesh = Mesh::new(vec![[0.0, 0.0], [0.0, 3.0], [4.0, 0.0]], vec![Cell::Triangle([0, 1, 2])]).unwrap();
    assert_eq!(mesh.normals(&[[1, 2], [2, 1], [0, 1]]).unwrap(), [[0.6, 0.8], [0.6, 0.8], [-1.0, 0.0]]);
    assert_eq!(mesh.normals(&[[1, 1]]), Err(Error::MissingEdge { edge: [1, 1] }));
}
