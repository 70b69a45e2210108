//! How the part of a body that is solved makes up the whole, and how that lies on the page.

use cohesive::Direction;
use mesh::Point;

use crate::case::Case;

/// The solved part is the upper half, with its crack along +x. On the page x points to the right and y up.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pose {
    /// A bend bar lies on its rollers, so its crack grows upwards.
    pub(super) is_turned: bool,
    /// The solved part of a sheet with a middle crack is a quarter.
    pub(super) has_second_tip: bool,
}

/// The rows of the matrix that puts one mirror image of the solved part on the page.
pub(crate) type Image = [[f64; 2]; 2];

impl Pose {
    pub(crate) fn of(case: &Case) -> Self {
        let standard = case.body.standard();
        Self {
            is_turned: standard.is_some() && case.drive.pin == Some(Direction::Left),
            has_second_tip: standard.is_some_and(|standard| standard.has_second_tip),
        }
    }

    /// The solved part itself comes first.
    pub(crate) fn images(self) -> Vec<Image> {
        let signs = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let image = |&[x, y]: &[f64; 2]| if self.is_turned { [[0.0, y], [x, 0.0]] } else { [[x, 0.0], [0.0, y]] };
        signs[..if self.has_second_tip { 4 } else { 2 }].iter().map(image).collect()
    }

    /// The lower left and the upper right corner on the page of all images of some points.
    pub(super) fn bounds(self, points: impl IntoIterator<Item = Point>) -> [Point; 2] {
        let images = self.images();
        bounds(points.into_iter().flat_map(|point| images.iter().map(move |&image| apply(image, point))))
    }
}

pub(super) fn apply(image: Image, [x, y]: Point) -> Point {
    image.map(|[from_x, from_y]| from_x * x + from_y * y)
}

/// The corners of the box around some points.
pub(super) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let widened =
        |[low, high]: [Point; 2], [x, y]: Point| [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]];
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], widened)
}
