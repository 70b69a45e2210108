//! The data, as pgfplots reads it, and the figures.

use study::Frame;
use study::figure::{GREY, PALETTE, Plot, Style, sheet};

use super::{BETAS, EXACT_BETAS, Solved, jump_table, jumps, small_zone, table, typical_lengths};
use crate::paper_load;

const LOAD_TIMES: [f64; 6] = [0.0, 0.5, 1.0, 1.5, 2.0, 2.5];

/// Each file's name and content.
pub(super) fn all(solved: &Solved) -> Vec<(String, String)> {
    let frames = solved.runs[0].frames();
    let x = || (0..=400).map(|i| f64::from(i) / 200.0);
    let loads =
        x().map(|x| std::array::from_fn::<f64, 7, _>(|i| if i == 0 { x } else { paper_load(x, LOAD_TIMES[i - 1]) }));
    let load_plot = LOAD_TIMES.into_iter().zip(PALETTE).fold(Plot::new("x", "w"), |plot, (t, colour)| {
        plot.with(&format!("t = {t}"), Style::Line(colour), x().map(|x| [x, paper_load(x, t)]))
    });
    let frame_times: Vec<f64> = frames.iter().map(|frame| frame.state.time()).collect();
    let panel = |(beta, run)| {
        Plot::fronts(run).title(&format!("β = {beta}")).rules(if beta == 20 { &frame_times } else { &[] }).draw()
    };

    let mut files = vec![
        ("boundary_conditions.txt".to_owned(), table("x w_0.0 w_0.5 w_1.0 w_1.5 w_2.0 w_2.5", [8; 7], loads)),
        ("boundary_conditions.svg".to_owned(), sheet(&[load_plot.covering([0.0; 2]).draw()], 1)),
        ("fronts.svg".to_owned(), sheet(&BETAS.into_iter().zip(&solved.runs).map(panel).collect::<Vec<_>>(), 2)),
        ("beta_0020_traces.svg".to_owned(), solved.runs[0].figure("traces").unwrap_or_default()),
        ("beta_0020_surfaces.svg".to_owned(), solved.runs[0].figure("surfaces").unwrap_or_default()),
    ];
    for (beta, run) in BETAS.into_iter().zip(&solved.runs) {
        let rows = run.states().iter().map(|state| [state.time(), state.tip(), state.front()]);
        files.push((format!("beta_{beta:04}_fronts.txt"), table("t s sigma", [8; 3], rows)));
    }
    for (beta, run) in EXACT_BETAS.into_iter().zip(&solved.exact) {
        files.push((format!("beta_{beta:04}_exact_jumps.txt"), jump_table(run, 6)));
    }
    for frame in frames {
        files.push((
            format!("beta_0020_trace_t{:.1}.txt", frame.state.time()),
            table("x u w", [8; 3], sampled(frame, 640)),
        ));
    }
    files.extend(scaling(solved));
    files
}

/// The trace at about `count` even places, and at the tip and the front.
pub(super) fn sampled(Frame { state, trace, .. }: &Frame, count: usize) -> impl Iterator<Item = [f64; 3]> {
    let x = trace.x();
    let stride = (trace.x().len() / count).max(1);
    let kept =
        (0..x.len()).filter(move |&i| i % stride == 0 || [state.tip(), state.front(), x[x.len() - 1]].contains(&x[i]));
    kept.map(|i| [x[i], trace.u()[i], trace.w()[i]])
}

pub(super) fn scaling_rows(solved: &Solved) -> impl Iterator<Item = [f64; 5]> {
    EXACT_BETAS.into_iter().zip(&solved.exact).map(|(beta, run)| {
        let [length, zone] = typical_lengths(run);
        [f64::from(beta), jumps(run).count() as f64, length, zone, small_zone(beta)]
    })
}

pub(super) const SCALING_HEADER: &str = "beta jumps jump_length zone_length law";

fn scaling(solved: &Solved) -> [(String, String); 2] {
    let column = |i: usize| scaling_rows(solved).map(move |row| [row[0], row[i]]);
    let plot = |name: &str| Plot::new("β", name).logarithmic([true; 2]);
    let counts = plot("number of jumps").with("", Style::Dots(PALETTE[0]), column(1));
    let lengths = plot("length").with("jump", Style::Dots(PALETTE[0]), column(2)).with(
        "zone",
        Style::Dots(PALETTE[1]),
        column(3),
    );
    let lengths = lengths.with("παγ/4β²", Style::Dashed(GREY), column(4));
    [
        ("scaling.txt".to_owned(), table(SCALING_HEADER, [0, 0, 6, 8, 8], scaling_rows(solved))),
        ("scaling.svg".to_owned(), sheet(&[counts.draw(), lengths.draw()], 2)),
    ]
}
