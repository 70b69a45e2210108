//! The rigid-body modes `u = (a − θy, b + θx)` that the supports and the load leave to the half once its path lets go.
//! They are the null vectors of `S`. In antiplane shear only `b` is a mode.

use linsolve::{axpy, dot};
use mesh::Mesh;

use super::constraints::{Constraints, Sum};

/// A constraint that resists a mode by less than this does not hold it.
const SLACK: f64 = 1e-6;

/// The modes that are left, as orthonormal `[a, b, θ]` about the middle of the body, in units of its size.
#[derive(Clone)]
pub(super) struct RigidModes<'a> {
    mesh: &'a Mesh,
    per_vertex: usize,
    /// The middle's x, and the size.
    frame: [f64; 2],
    left: Vec<[f64; 3]>,
}

impl<'a> RigidModes<'a> {
    /// Those that the supports leave.
    pub(super) fn unloaded(mesh: &'a Mesh, constraints: &Constraints) -> Self {
        let [low, high] = mesh.bounds();
        let per_vertex = constraints.per_vertex;
        let all = [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
        let frame = [low[0].midpoint(high[0]), (high[0] - low[0]).max(high[1])];
        let mut rigid_modes = Self { mesh, per_vertex, frame, left: all[..2 * per_vertex - 1].to_vec() };
        constraints.held.iter().for_each(|&unknown| rigid_modes.forbid(&vec![(unknown, 1.0)]));
        constraints.held_means.iter().for_each(|sum| rigid_modes.forbid(sum));
        rigid_modes
    }

    pub(super) fn count(&self) -> usize {
        self.left.len()
    }

    /// What a unit of `a`, of `b` and of `θ` does to an unknown.
    fn effect(&self, unknown: usize) -> [f64; 3] {
        let [x, y] = self.mesh.vertices()[unknown / self.per_vertex];
        match unknown % self.per_vertex + 1 == self.per_vertex {
            true => [0.0, 1.0, (x - self.frame[0]) / self.frame[1]],
            false => [1.0, 0.0, -y / self.frame[1]],
        }
    }

    /// Keeps the modes that leave a sum at zero.
    pub(super) fn forbid(&mut self, sum: &Sum) {
        let mut row = [0.0; 3];
        sum.iter().for_each(|&(unknown, weight)| axpy(weight, &self.effect(unknown), &mut row));
        let resisted = |index: &usize| dot(&row, &self.left[*index]).abs();
        let most = (0..self.count()).max_by(|a, b| resisted(a).total_cmp(&resisted(b)));
        let Some(most) = most.filter(|index| resisted(index) > SLACK) else { return };
        let gone = self.left.remove(most);
        for index in 0..self.count() {
            let mut mode = self.left[index];
            axpy(-dot(&row, &mode) / dot(&row, &gone), &gone, &mut mode);
            self.left[..index].iter().for_each(|earlier| axpy(-dot(earlier, &mode), earlier, &mut mode));
            self.left[index] = mode.map(|part| part / dot(&mode, &mode).sqrt());
        }
    }

    /// Whether the half can move along y as a whole.
    pub(super) fn can_lift(&self) -> bool {
        self.left.iter().map(|mode| mode[1] * mode[1]).sum::<f64>() > 1.0 - SLACK * SLACK
    }

    /// Each mode at these unknowns.
    pub(super) fn at(&self, unknowns: &[usize]) -> Vec<Vec<f64>> {
        let values = |mode: &[f64; 3]| unknowns.iter().map(|&unknown| dot(mode, &self.effect(unknown))).collect();
        self.left.iter().map(values).collect()
    }
}
