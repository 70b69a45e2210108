//! The rates of the trace `v` and of the force `r`, while each vertex stays on one straight piece of its graph:
//!
//! ```text
//! S v̇ + ṙ = ġ        ṙⱼ = slopeⱼ v̇ⱼ
//! ```
//!
//! The vertices from `reach` on have never opened. Let those before it be free, and let `Z` be the inverse of that
//! leading block of `S`. Then `v̇ = Z (ġ − ṙ)`. Only the vertices whose force changes, the *members*, are unknowns, and
//! with `cⱼ = 1/slopeⱼ` their equations are
//!
//! ```text
//! (Z + diag c) ṙ = Z ġ
//! ```
//!
//! So the long open crack costs no unknowns, and a shut vertex has simply `c = 0`. A corner changes one `c`, which is one
//! update of the inverse of that matrix.
//!
//! A half that can move rigidly is factored with springs on its last two vertices. Their slopes are lowered to match.

use linsolve::axpy;

use super::inverse::Inverse;
use crate::Error;
use crate::condense::body::CondensedBody;

/// The members' equations are met to this share of their terms.
const ACCURACY: f64 = 1e-13;
/// A residual above this share shows that the updates have worn the inverse out.
const WORN: f64 = 1e-7;

/// A vertex whose force is an unknown.
struct Member {
    vertex: usize,
    /// `dr/dv`, less the factor's spring.
    slope: f64,
    /// The response to a unit force that holds this vertex.
    response: Vec<f64>,
}

/// A *response* has the trace of each vertex before `reach`, and the force of each from there on, when no vertex before
/// `reach` is held.
pub(super) struct Tangent {
    body: CondensedBody,
    reach: usize,
    members: Vec<Member>,
    inverse: Inverse,
    /// `L⁻¹ġ`.
    load: Vec<f64>,
    load_response: Vec<f64>,
}

/// The rate of every vertex.
#[derive(Default)]
pub(super) struct Rates {
    pub(super) trace: Vec<f64>,
    /// It holds only where a vertex is shut. Elsewhere the slope gives it.
    pub(super) force: Vec<f64>,
}

impl Tangent {
    /// The tangent with the vertices before `open` free, the others shut, and no load. No spring may be among those.
    pub(super) fn new(body: &CondensedBody, open: usize) -> Self {
        let size = body.factor.unit().len();
        Self {
            body: body.clone(),
            reach: open,
            members: Vec::new(),
            inverse: Inverse::default(),
            load: vec![0.0; size],
            load_response: vec![0.0; size],
        }
    }

    /// Takes the load's rate, as its `y`.
    pub(super) fn set_load(&mut self, y: &[f64]) -> Result<(), Error> {
        let lower = self.body.factor.lower()?;
        self.load = lower.with_springs(y);
        self.load_response = self.load[..self.reach].to_vec();
        lower.factor.backward(0, &mut self.load_response)?;
        self.load_response.resize(y.len(), 0.0);
        for j in self.reach..y.len() {
            axpy(self.load[j], lower.factor.column(j), &mut self.load_response[j..]);
        }
        Ok(())
    }

    /// Gives a vertex another slope, and says whether the load must now turn back for the vertex to go on the same way
    /// along its graph.
    ///
    /// Seen from the vertex, the rest of the body is a spring of some stiffness `K`, so the vertex moves along its graph at
    /// a rate with the sign of `slope + K`. That sign changes with the determinant of `S + diag slope`, which differs
    /// from that of the members' matrix by the product of their slopes.
    pub(super) fn set_slope(&mut self, vertex: usize, slope: f64) -> Result<bool, Error> {
        while self.reach <= vertex {
            self.extend_reach()?;
        }
        let slope = slope - self.body.factor.lower()?.spring(vertex);
        let ratio = match self.members.iter().position(|member| member.vertex == vertex) {
            None if slope == 0.0 => 1.0,
            None => {
                let response = self.response_to_force(vertex)?;
                let flexibilities: Vec<f64> = self.members.iter().map(|member| -response[member.vertex]).collect();
                let ratio = self.inverse.push(&flexibilities, slope.recip() - response[vertex]);
                self.members.push(Member { vertex, slope, response });
                ratio * slope.signum()
            }
            Some(index) if slope == 0.0 => {
                self.members.swap_remove(index).slope.signum() * self.inverse.swap_remove(index)
            }
            Some(index) => {
                let before = std::mem::replace(&mut self.members[index].slope, slope);
                self.inverse.add_to_diagonal(index, slope.recip() - before.recip()) * before.signum() * slope.signum()
            }
        };
        Ok(ratio < 0.0)
    }

    /// Makes the vertex at `reach` a member, still shut. With `l` for its row of `L⁻¹`, that adds `l lᵀ` to `Z`.
    fn extend_reach(&mut self) -> Result<(), Error> {
        let vertex = self.reach;
        let row = self.body.factor.inverse_row(vertex)?;
        let below = &self.body.factor.lower()?.factor.column(vertex)[1..];
        // `drive` is the entry of `L⁻¹(g − r)` at this vertex.
        let free = |response: &mut [f64], drive: f64| {
            response[vertex] = 0.0;
            axpy(drive, row, response);
            axpy(-drive, below, &mut response[vertex + 1..]);
        };
        let entries: Vec<f64> = self.members.iter().map(|member| row[member.vertex]).collect();
        self.inverse.push_square(&entries, row[vertex]);
        self.members.push(Member { vertex, slope: f64::INFINITY, response: vec![0.0; self.load.len()] });
        self.members.iter_mut().for_each(|member| free(&mut member.response, -row[member.vertex]));
        free(&mut self.load_response, self.load[vertex]);
        self.reach += 1;
        Ok(())
    }

    fn response_to_force(&self, vertex: usize) -> Result<Vec<f64>, Error> {
        let factor = self.body.factor.lower()?.factor;
        let mut response = vec![0.0; self.load.len()];
        let (traces, forces) = response.split_at_mut(self.reach);
        traces[vertex] = -1.0;
        factor.forward(vertex, &mut traces[vertex..])?;
        for (j, &drive) in traces.iter().enumerate().skip(vertex) {
            axpy(-drive, &factor.column(j)[self.reach - j..], forces);
        }
        factor.backward(0, traces)?;
        Ok(response)
    }

    /// The rates for a unit rate of the load. It is `None` if the equations are singular.
    pub(super) fn rates(&mut self) -> Option<Rates> {
        let mut solution = Solution { forces: vec![0.0; self.members.len()], response: self.load_response.clone() };
        let mut error = self.improve(&mut solution);
        if error > WORN {
            self.inverse = Inverse::of(self.members.iter().map(|member| self.matrix_row(member)).collect())?;
            solution = Solution { forces: vec![0.0; self.members.len()], response: self.load_response.clone() };
            error = self.improve(&mut solution);
        }
        if error > ACCURACY {
            self.improve(&mut solution);
        }
        let mut force = solution.response.clone();
        let mut trace = solution.response;
        trace[self.reach..].fill(0.0);
        for (member, rate) in self.members.iter().zip(solution.forces) {
            // On a steep piece the response has no digits of the trace, and the force has them all.
            trace[member.vertex] = rate / member.slope;
            force[member.vertex] = rate;
        }
        error.is_finite().then_some(Rates { trace, force })
    }

    /// Takes one step of iterative refinement, and gives the residual that is left, as a share of its terms.
    fn improve(&self, solution: &mut Solution) -> f64 {
        let residuals: Vec<f64> = self.residuals(solution).collect();
        let mut terms = f64::MIN_POSITIVE;
        for ((member, force), change) in
            self.members.iter().zip(&mut solution.forces).zip(self.inverse.times(&residuals))
        {
            *force += change;
            axpy(change, &member.response, &mut solution.response);
            terms =
                terms.max(self.load_response[member.vertex].abs() + (member.response[member.vertex] * *force).abs());
        }
        let largest =
            |largest: f64, residual: f64| if residual.is_nan() { f64::INFINITY } else { largest.max(residual.abs()) };
        self.residuals(solution).fold(0.0, largest) / terms
    }

    fn residuals<'a>(&'a self, solution: &'a Solution) -> impl Iterator<Item = f64> + 'a {
        let members = self.members.iter().zip(&solution.forces);
        members.map(|(member, force)| solution.response[member.vertex] - force / member.slope)
    }

    fn matrix_row(&self, member: &Member) -> Vec<f64> {
        let own = |other: &Member| if other.vertex == member.vertex { member.slope.recip() } else { 0.0 };
        self.members.iter().map(|other| own(other) - member.response[other.vertex]).collect()
    }
}

/// The members' forces, and the response to them and to the load together.
struct Solution {
    forces: Vec<f64>,
    response: Vec<f64>,
}
