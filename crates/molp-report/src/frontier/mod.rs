//! The report of the trade-off surface in objective space.

mod bensolve;
mod faces;
mod hints;
mod report;
mod scene;
mod summary;
mod text;

use std::io::{self, Write};

use molp_frontier::{Counts, Engine};
use molp_model::Real;
use serde::Serialize;

pub use self::bensolve::BensolveFiles;
pub use self::hints::frontier_hints;
pub use self::report::FrontierReport;
use crate::csv::{Sheet, plan_heads};
use crate::json::{Document, Scalar, Vector};
use crate::report::{buffered, unsupported};
use crate::text::Values;
use crate::{Outcome, Report, Screen, html, status, svg};

impl<N: Real> FrontierReport<'_, N> {
    /// Ends a row of CSV with the columns that [`Self::last_heads`] names.
    fn end_row(&self, sheet: &mut Sheet<impl Write>) -> io::Result<()> {
        if self.is_approximate() {
            match self.frontier.error_bound {
                Some(bound) => sheet.numbers(&[bound])?,
                None => sheet.skip(1)?,
            }
        }
        sheet.text(self.outcome().name())?;
        sheet.end_row()
    }

    fn last_heads(&self) -> impl Iterator<Item = &'static str> {
        self.is_approximate().then_some("error bound").into_iter().chain(["status"])
    }

    fn write_counts_csv(&self, out: impl Write) -> io::Result<()> {
        let Counts { vertices, directions, facets, .. } = self.frontier.counts;
        let heads = ["vertices", "directions"].into_iter().chain(facets.map(|_| "facets"));
        let mut sheet = Sheet::begin(out, heads.chain(self.last_heads()))?;
        [vertices, directions].into_iter().chain(facets).try_for_each(|n| sheet.integer(n))?;
        self.end_row(&mut sheet)?;
        sheet.end()
    }

    fn fill(&self, mut document: Document<impl Write>) -> io::Result<()> {
        let frontier = self.frontier;
        document.field("message", summary::sentence(self))?;
        status::add_evidence(&mut document, self.problem, &frontier.status)?;
        document.field("engine", if frontier.engine == Engine::Walk { "walk" } else { "inner" })?;
        let Counts { vertices, directions, facets, .. } = frontier.counts;
        document.field("counts", JsonCounts { vertices, directions, facets })?;
        if frontier.epsilon > 0.0 {
            document.field("epsilon", frontier.epsilon)?;
        }
        document.field("error_bound", frontier.error_bound)?;
        if self.is_approximate() {
            document.field("gap", frontier.gap)?;
        }
        for (key, point) in [("ideal", &frontier.ideal), ("nadir", &frontier.nadir)] {
            let values = (0..self.problem.objectives().len())
                .map(|k| point.get(k).and_then(Option::as_ref).map(Scalar));
            document.field(key, values.collect::<Vec<_>>())?;
        }
        frontier
            .faces
            .iter()
            .try_for_each(|faces| faces::add_list(&mut document, self.problem, faces))?;
        if !self.has_lists {
            return document.end();
        }

        let points = frontier.vertices.iter().map(|point| JsonGenerator {
            y: Vector(point.y()),
            x: frontier.has_plans.then_some(JsonPlan(Values::Of(point))),
        });
        let directions = frontier.directions.iter().map(|step| JsonGenerator {
            y: Vector(step.y()),
            x: step.x().filter(|_| frontier.has_plans).map(|x| JsonPlan(x.into())),
        });
        document.results("vertices", "vertex", points)?;
        document.results("directions", "direction", directions)?;
        if facets.is_some() {
            let facets = frontier.facets.iter().map(|facet| JsonFacet {
                normal: Vector(facet.normal()),
                offset: Scalar(facet.offset()),
                vertices: facet.vertices(),
                directions: facet.directions(),
            });
            document.results("facets", "facet", facets)?;
        }
        if let Some(hints) = self.hints {
            document.results("hints", "hint", hints.records())?;
        }
        document.end()
    }
}

#[derive(Serialize)]
struct JsonCounts {
    vertices: u64,
    directions: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    facets: Option<u64>,
}

#[derive(Serialize)]
struct JsonGenerator<V, P> {
    y: V,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<P>,
}

struct JsonPlan<'a, N>(Values<'a, N>);

impl<N: Real> Serialize for JsonPlan<'_, N> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Vector(&self.0.get()).serialize(serializer)
    }
}

#[derive(Serialize)]
struct JsonFacet<'a, V, S> {
    normal: V,
    offset: S,
    vertices: &'a [usize],
    directions: &'a [usize],
}

impl<N: Real> Report for FrontierReport<'_, N> {
    fn outcome(&self) -> Outcome {
        Outcome::from(&self.frontier.status)
    }

    fn write_text(&self, out: impl Write, screen: Screen) -> io::Result<()> {
        let mut out = buffered(out);
        text::write(&mut out, self, screen)?;
        out.flush()
    }

    fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.fill(Document::begin(out, self.problem, self.outcome())?)
    }

    fn write_jsonl(&self, out: impl Write) -> io::Result<()> {
        self.fill(Document::lines(out, self.problem, "frontier", self.outcome())?)
    }

    fn write_csv(&self, out: impl Write) -> io::Result<()> {
        if !self.has_lists {
            return self.write_counts_csv(out);
        }
        let (frontier, variables) = (self.frontier, self.problem.variables().len());
        let offset = frontier.counts.facets.map(|_| "offset");
        let after = offset.into_iter().chain(["kind"]).chain(self.last_heads());
        let mut heads =
            plan_heads(self.problem, &["index"], &Vec::from_iter(after.map(String::from)));
        if !frontier.has_plans {
            let first = 1 + self.problem.objectives().len();
            heads.drain(first..first + variables);
        }

        let mut sheet = Sheet::begin(out, &heads)?;
        let mut row = |kind, index, y: &[N], x: Option<&[N]>, level: Option<&N>| {
            sheet.integer(index)?;
            sheet.numbers(y)?;
            match x {
                _ if !frontier.has_plans => {}
                Some(x) => sheet.numbers(x)?,
                None => sheet.skip(variables)?,
            }
            match level {
                Some(level) => sheet.numbers(std::slice::from_ref(level))?,
                None => sheet.skip(offset.iter().len())?,
            }
            sheet.text(kind)?;
            self.end_row(&mut sheet)
        };
        for (index, point) in (0..).zip(&frontier.vertices) {
            row("vertex", index, point.y(), Some(&point.plan()), None)?;
        }
        for (index, direction) in (0..).zip(&frontier.directions) {
            row("direction", index, direction.y(), direction.x(), None)?;
        }
        for (index, facet) in (0..).zip(&frontier.facets) {
            row("facet", index, facet.normal(), None, Some(facet.offset()))?;
        }
        if frontier.vertices.is_empty() {
            // The status needs a row to stand in.
            sheet.skip(heads.len() - 1 - self.last_heads().count())?;
            sheet.text("none")?;
            self.end_row(&mut sheet)?;
        }
        sheet.end()
    }

    fn write_html(&self, out: impl Write) -> io::Result<()> {
        let findings = (self.has_lists && self.frontier.has_plans).then(|| scene::findings(self));
        html::write(out, &findings.ok_or_else(|| unsupported("HTML"))?)
    }

    fn write_svg(&self, out: impl Write) -> io::Result<()> {
        let findings = self.has_lists.then(|| scene::findings(self));
        svg::write(out, &findings.ok_or_else(|| unsupported("SVG"))?)
    }
}
