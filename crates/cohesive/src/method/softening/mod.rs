//! The equilibrium path of a body whose crack path softens. With the load `g(q)`, linear in one number `q`, it is the
//! curve on which `Sv + r = g(q)` and each vertex is on its graph.
//!
//! While every vertex stays on one piece of its graph, the curve is a straight line. So it is followed exactly, from
//! corner to corner. At a corner one vertex changes its piece, and the curve goes on in the direction that takes that
//! vertex into its new piece. That direction may lower `q`, which is snap-back.
//!
//! Several vertices may be at their corners at once, and taking them in a fixed order can cycle. So each vertex's distance
//! from its corners is kept apart from its position, and a distance that would be zero is made infinitesimal instead,
//! with a factor of its own. That breaks the ties at zero load and at the start of a step, and moves no result. The ties
//! of a symmetric body may be met twice in a step, and must be broken alike both times, so the bonds' strengths scatter.

mod inverse;
pub(crate) mod loading;
pub(crate) mod lookout;
mod tangent;

use crate::Error;
use crate::condense::body::CondensedBody;
use crate::condense::size::node_of;
use crate::problem::Problem;
use crate::problem::law::bond::{Bond, GraphPoint, Piece, Progress, irregular};
use crate::problem::law::softening::Softening;
use tangent::{Rates, Tangent};

/// A rate below this share of the largest is rounding.
const STILL: f64 = 1e-11;
/// The distance from a corner that stands for none, as a share of the path's length.
const INFINITESIMAL: f64 = 1e-60;

/// Which way a vertex moves along its graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Way {
    Opening,
    Closing,
}

/// The next corner of the path.
#[derive(Debug, Clone, Copy)]
pub(crate) struct NextCorner {
    /// How far `q` moves until then, whichever way it goes.
    pub(crate) distance: f64,
    vertex: usize,
    way: Way,
}

/// Where a vertex is on its graph. Along a piece it is measured by the force if it is shut, and otherwise by the trace.
struct Place {
    piece: Piece,
    slope: f64,
    from_start: f64,
    to_end: f64,
    speed: f64,
}

pub(crate) struct EquilibriumPath {
    /// `v` and `r`.
    pub(crate) trace: Vec<f64>,
    pub(crate) force: Vec<f64>,
    /// 1 while `q` rises, and −1 while it falls.
    pub(crate) sense: f64,
    /// The sense in which the path set out from the lines of unloading.
    first_sense: f64,
    /// The rates of `v` and `r` as the path goes on.
    rates: Rates,
    bonds: Vec<Bond>,
    places: Vec<Place>,
    tangent: Tangent,
    /// The force that a unit of trace is worth at each vertex.
    stiffnesses: Vec<f64>,
    rigid_modes: usize,
    /// Whether each vertex could keep the half from moving rigidly.
    can_hold: Vec<bool>,
    /// Vertices on a flat piece that are kept still, since nothing else holds the half. They take no force for it.
    anchors: Vec<usize>,
    /// The latest corner. Its vertex moves into its new piece, whatever rounding says.
    latest: Option<NextCorner>,
    infinitesimal: f64,
    /// The largest rate of any vertex, as a trace.
    pace: f64,
    /// How many ties have been broken.
    ties: u64,
}

impl EquilibriumPath {
    /// The unloaded body.
    pub(crate) fn new(problem: &Problem, body: &CondensedBody, law: &Softening) -> Result<Self, Error> {
        let ligament = &problem.ligament;
        let size = ligament.size();
        let lower = body.factor.lower()?;
        let bonds = Bond::along(ligament, law, ligament.vertex(problem.specimen.crack()), &body.fixed);
        let open = bonds[..lower.regular()].iter().take_while(|bond| bond.first_piece() == Piece::Broken).count();
        let place = |vertex: usize| {
            let piece = if vertex < open { Piece::Broken } else { Piece::Shut };
            Place { piece, slope: bonds[vertex].slope(piece), from_start: 0.0, to_end: 0.0, speed: 0.0 }
        };
        let can_hold = match body.rigid_modes() {
            [mode] => {
                let node = node_of(mode);
                mode.iter().map(|value| value.abs() > node).collect()
            }
            _ => vec![true; size],
        };
        let mut path = Self {
            trace: vec![0.0; size],
            force: vec![0.0; size],
            sense: 1.0,
            first_sense: 1.0,
            rates: Rates::default(),
            places: (0..size).map(place).collect(),
            bonds,
            tangent: Tangent::new(body, open),
            stiffnesses: (0..size).map(|j| lower.factor.column(j)[0].powi(2)).collect(),
            rigid_modes: body.rigid_modes().len(),
            can_hold,
            anchors: Vec::new(),
            latest: None,
            infinitesimal: INFINITESIMAL * (ligament.x[size - 1] - ligament.x[0]),
            pace: 0.0,
            ties: 0,
        };
        for vertex in open..size {
            path.set_piece(vertex, path.bonds[vertex].first_piece())?;
        }
        Ok(path)
    }

    /// Takes `dg/dq`, as its `y`. The rates are stale until [`aim`](Self::aim).
    pub(crate) fn set_load(&mut self, y: &[f64]) -> Result<(), Error> {
        self.latest = None;
        self.tangent.set_load(y)
    }

    pub(crate) fn trace_rate(&self) -> &[f64] {
        &self.rates.trace
    }

    pub(crate) fn force_rate(&self) -> &[f64] {
        &self.rates.force
    }

    /// Finds the rates for the present pieces, and says whether there are any.
    #[must_use]
    pub(crate) fn aim(&mut self) -> bool {
        let Some(mut rates) = self.tangent.rates() else { return false };
        let mut largest = 0.0_f64;
        for (j, place) in self.places.iter_mut().enumerate() {
            if place.piece != Piece::Shut {
                rates.force[j] = place.slope * rates.trace[j];
            }
            place.speed = rates.trace[j].abs().max(rates.force[j].abs() / self.stiffnesses[j]);
            largest = largest.max(place.speed);
        }
        // The load does no work on a rigid-body mode, so vertices that only just hold the half take no force.
        let is_determinate = self.rigid_modes > 0 && self.holders() <= self.rigid_modes;
        for (j, place) in self.places.iter_mut().enumerate() {
            let only_holds = is_determinate && self.can_hold[j] && (place.slope != 0.0 || self.anchors.contains(&j));
            let factor = if only_holds || place.speed <= STILL * largest { 0.0 } else { self.sense };
            rates.trace[j] *= factor;
            rates.force[j] *= factor;
            place.speed = if place.piece == Piece::Shut { rates.force[j] } else { rates.trace[j] };
        }
        self.rates = rates;
        self.pace = largest;
        largest.is_finite()
    }

    /// How many vertices resist the rigid-body modes, counted until there is one to spare.
    fn holders(&self) -> usize {
        let holds = |&j: &usize| self.can_hold[j] && self.places[j].slope != 0.0;
        (0..self.places.len()).rev().filter(holds).take(self.rigid_modes + 1).count()
    }

    /// It is `None` if the path goes straight on for ever.
    pub(crate) fn next_corner(&self) -> Option<NextCorner> {
        let mut next = NextCorner { distance: f64::INFINITY, vertex: 0, way: Way::Opening };
        for (vertex, place) in self.places.iter().enumerate() {
            let (way, room) =
                if place.speed > 0.0 { (Way::Opening, place.to_end) } else { (Way::Closing, place.from_start) };
            if room < next.distance * place.speed.abs()
                && !self.latest.is_some_and(|latest| latest.vertex == vertex && latest.way != way)
            {
                next = NextCorner { distance: room / place.speed.abs(), vertex, way };
            }
        }
        next.distance.is_finite().then_some(next)
    }

    /// Goes along the present line, no further than its end, and gives the change of `q`. An infinitesimal distance
    /// only settles ties.
    pub(crate) fn go(&mut self, distance: f64) -> f64 {
        let is_finite = self.pace == 0.0 || distance * self.pace > self.infinitesimal / STILL.powi(2);
        let travel = if is_finite { distance } else { 0.0 };
        linsolve::axpy(travel, &self.rates.trace, &mut self.trace);
        linsolve::axpy(travel, &self.rates.force, &mut self.force);
        for vertex in 0..self.places.len() {
            let place = &mut self.places[vertex];
            place.from_start += distance * place.speed;
            place.to_end -= distance * place.speed;
            if place.from_start <= 0.0 || place.to_end <= 0.0 {
                self.break_tie(vertex);
            }
        }
        self.sense * travel
    }

    fn break_tie(&mut self, vertex: usize) {
        self.ties += 1;
        let place = &mut self.places[vertex];
        let unit = if place.piece == Piece::Shut { self.stiffnesses[vertex] } else { 1.0 };
        let least = self.infinitesimal * unit * (1.0 + irregular(self.ties));
        for room in [&mut place.from_start, &mut place.to_end] {
            if *room <= 0.0 {
                *room = least;
            }
        }
    }

    /// Turns the corner that the path has reached. The rates are stale until [`aim`](Self::aim).
    pub(crate) fn turn(&mut self, corner: NextCorner) -> Result<(), Error> {
        let vertex = corner.vertex;
        let bond = &self.bonds[vertex];
        let old = self.places[vertex].piece;
        let (point, piece) = match corner.way {
            Way::Opening => (bond.end(old), bond.after(old)),
            Way::Closing => (bond.start(old), bond.before(old)),
        };
        self.trace[vertex] = point.trace;
        self.force[vertex] = point.force;
        if self.set_piece(vertex, piece)? {
            self.sense = -self.sense;
        }
        self.measure_rooms(vertex);
        let place = &mut self.places[vertex];
        // The vertex is exactly at the corner, however ties were broken.
        *if corner.way == Way::Opening { &mut place.from_start } else { &mut place.to_end } = 0.0;
        self.latest = Some(corner);
        if corner.way == Way::Opening && point.force == 0.0 { self.come_apart() } else { Ok(()) }
    }

    /// The last vertices that hold a half lose their forces together, and rounding may take them in any order. Once none
    /// of them pulls, the half has come off, and it follows the load wherever that was going.
    fn come_apart(&mut self) -> Result<(), Error> {
        let size = self.places.len();
        if !(0..size).all(|j| self.bonds[j].is_slack(self.places[j].piece, self.point(j))) {
            return Ok(());
        }
        for vertex in 0..size {
            if let Piece::Law(_) = self.places[vertex].piece {
                self.force[vertex] = 0.0;
                self.set_piece(vertex, Piece::Broken)?;
                self.measure_rooms(vertex);
                self.latest = None;
            }
        }
        if self.sense != self.first_sense {
            self.sense = self.first_sense;
            self.latest = None;
        }
        Ok(())
    }

    /// Puts a vertex on a piece, and says whether `q` must turn back there.
    fn set_piece(&mut self, vertex: usize, piece: Piece) -> Result<bool, Error> {
        let slope = self.bonds[vertex].slope(piece);
        let place = &mut self.places[vertex];
        place.piece = piece;
        if std::mem::replace(&mut place.slope, slope) == slope {
            return Ok(false);
        }
        if slope == 0.0 && self.holders() < self.rigid_modes && self.can_hold[vertex] {
            self.anchors.push(vertex);
            self.tangent.set_slope(vertex, f64::INFINITY)?;
            return Ok(false);
        }
        self.anchors.retain(|&anchor| anchor != vertex);
        let turns_back = self.tangent.set_slope(vertex, slope)?;
        if self.holders() + self.anchors.len() > self.rigid_modes
            && let Some(anchor) = self.anchors.pop()
        {
            // The half now turns about this vertex, which needs no change of the load's direction.
            self.tangent.set_slope(anchor, 0.0)?;
            return Ok(false);
        }
        Ok(turns_back)
    }

    fn measure_rooms(&mut self, vertex: usize) {
        let bond = &self.bonds[vertex];
        let at = self.point(vertex);
        let place = &mut self.places[vertex];
        let along = |point: GraphPoint| if place.piece == Piece::Shut { point.force } else { point.trace };
        [place.from_start, place.to_end] =
            [along(at) - along(bond.start(place.piece)), along(bond.end(place.piece)) - along(at)];
        if place.from_start <= 0.0 || place.to_end <= 0.0 {
            self.break_tie(vertex);
        }
    }

    fn point(&self, vertex: usize) -> GraphPoint {
        GraphPoint { trace: self.trace[vertex], force: self.force[vertex] }
    }

    /// Ends a step: each vertex remembers how far it has opened.
    pub(crate) fn remember(&mut self) {
        for vertex in 0..self.places.len() {
            let piece = self.places[vertex].piece;
            let at = self.point(vertex);
            self.bonds[vertex].remember(piece, at);
            self.measure_rooms(vertex);
        }
        self.latest = None;
    }

    /// Whether the present line goes on after the end of a step. It does not if a vertex would go back down its law.
    pub(crate) fn can_go_on(&self) -> bool {
        let goes_back =
            |(place, bond): (&Place, &Bond)| place.speed < 0.0 && bond.unloading_piece(place.piece) != place.piece;
        !self.places.iter().zip(&self.bonds).any(goes_back)
    }

    /// Starts anew from the lines of unloading, with `q` going this way. The rates are stale until [`aim`](Self::aim).
    pub(crate) fn restart(&mut self, sense: f64) -> Result<(), Error> {
        for vertex in 0..self.places.len() {
            let piece = self.bonds[vertex].unloading_piece(self.places[vertex].piece);
            if piece == Piece::Shut {
                self.trace[vertex] = 0.0;
            }
            self.set_piece(vertex, piece)?;
            self.measure_rooms(vertex);
        }
        self.sense = sense;
        self.first_sense = sense;
        self.latest = None;
        Ok(())
    }

    /// Takes the load off, and sets out again with `q` going this way. Each vertex keeps its `κ`.
    pub(crate) fn unload(&mut self, sense: f64) -> Result<(), Error> {
        self.trace.fill(0.0);
        self.force.fill(0.0);
        for vertex in 0..self.places.len() {
            self.set_piece(vertex, self.bonds[vertex].first_piece())?;
        }
        self.restart(sense)
    }

    /// How far each vertex has come along its law.
    pub(crate) fn progress(&self) -> impl Iterator<Item = Progress> + '_ {
        (0..self.places.len()).map(|j| self.bonds[j].progress(self.places[j].piece, self.point(j)))
    }
}
