//! Asynchronous queries: of samples, of primitives and of time (2.13, 4.1.6 and 5.1 of OpenGL 3.3).
//!
//! OpenGL 1.5 forbids generating and deleting names while a query is active. Later versions withdrew that, and
//! programs expect the later rule.

mod condition;

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::prelude::{Context, Error, GLenum, GLuint, Name, Names, Result, Token, Value, bail, ensure, gl, tokens};
use condition::Condition;
use render::pipeline::SampleCounter;

/// What a query measures. Its first use settles that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum QueryTarget {
    Samples,
    AnySamples,
    AnySamplesConservative,
    PrimitivesGenerated,
    PrimitivesWritten,
    TimeElapsed,
    Timestamp,
}

tokens!(QueryTarget {
    SAMPLES_PASSED => Samples,
    ANY_SAMPLES_PASSED => AnySamples,
    ANY_SAMPLES_PASSED_CONSERVATIVE => AnySamplesConservative,
    PRIMITIVES_GENERATED => PrimitivesGenerated,
    TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN => PrimitivesWritten,
    TIME_ELAPSED => TimeElapsed,
    TIMESTAMP => Timestamp,
});

impl QueryTarget {
    fn is_occlusion(self) -> bool {
        matches!(self, Self::Samples | Self::AnySamples | Self::AnySamplesConservative)
    }

    /// Whether queries of the two targets cannot be active together.
    fn excludes(self, other: Self) -> bool {
        self == other || (self.is_occlusion() && other.is_occlusion())
    }

    fn counter_bits(self) -> u32 {
        match self {
            Self::AnySamples | Self::AnySamplesConservative => 1,
            Self::Samples => 32,
            _ => 64,
        }
    }
}

pub(crate) struct Query {
    target: QueryTarget,
    /// Queued draws add to that of an occlusion query. The others get their value when they end.
    counter: SampleCounter,
    pub(crate) label: Vec<u8>,
}

#[derive(Clone, Copy)]
struct ActiveQuery {
    target: QueryTarget,
    name: GLuint,
    /// The running total of its target when it began.
    start: u64,
    /// Its name is free again, and its result goes nowhere.
    is_deleted: bool,
}

pub(crate) struct Queries {
    pub(crate) objects: Names<Query>,
    active: Vec<ActiveQuery>,
    condition: Option<Condition>,
    /// The running total of the primitives that transform feedback has written.
    pub(crate) primitives_written: u64,
    /// The time from which timestamps count.
    epoch: Instant,
}

impl Default for Queries {
    fn default() -> Self {
        let epoch = Instant::now();
        Self { objects: Names::default(), active: Vec::new(), condition: None, primitives_written: 0, epoch }
    }
}

impl Queries {
    fn is_active(&self, name: GLuint) -> bool {
        self.active_named(name).is_some()
    }

    fn active_named(&self, name: GLuint) -> Option<usize> {
        self.active.iter().position(|active| active.name == name && !active.is_deleted)
    }

    fn active_for(&self, target: QueryTarget) -> Option<ActiveQuery> {
        self.active.iter().find(|active| active.target == target).copied()
    }

    fn nanoseconds(&self) -> u64 {
        self.epoch.elapsed().as_nanos() as u64
    }
}

impl Context {
    #[gl("GenQueries")]
    pub(crate) fn gen_queries(&mut self, names: &mut [GLuint]) -> Result {
        self.queries.objects.generate(names)
    }

    #[gl("IsQuery")]
    pub(crate) fn is_query(&self, name: GLuint) -> bool {
        self.queries.objects.get(name).is_some()
    }

    /// In OpenGL ES an active query lasts until it is ended (2.14 of 3.0). In OpenGL it ends at once, as in Mesa.
    #[gl("DeleteQueries", unlisted)]
    pub(crate) fn delete_queries(&mut self, names: &[GLuint]) {
        for &name in names {
            match self.queries.active_named(name) {
                Some(index) if self.is_es() => self.queries.active[index].is_deleted = true,
                Some(index) => self.finish_query(self.queries.active[index]),
                None => {}
            }
            self.queries.objects.remove(name);
        }
    }

    /// The target of `glBeginQuery` or `glEndQuery`.
    fn span_target(&self, token: GLenum) -> Result<QueryTarget> {
        let target = self.parse("target", token)?;
        ensure!(target != QueryTarget::Timestamp, INVALID_ENUM, "a timestamp has no span: use glQueryCounter");
        Ok(target)
    }

    #[gl("BeginQuery")]
    pub(crate) fn begin_query(&mut self, target: GLenum, name: GLuint) -> Result {
        let target = self.span_target(target)?;
        if let Some(other) = self.queries.active.iter().find(|active| active.target.excludes(target)) {
            bail!(INVALID_OPERATION, "query {} is still active", other.name);
        }
        self.queries.active.try_reserve(1)?;
        let counter = self.fresh_counter(target, name)?;
        if target.is_occlusion() {
            self.renderer.set_counter(Some(&counter));
        }
        let start = self.running_total(target).unwrap_or(0);
        self.queries.active.push(ActiveQuery { target, name, start, is_deleted: false });
        Ok(())
    }

    #[gl("EndQuery")]
    pub(crate) fn end_query(&mut self, target: GLenum) -> Result {
        let Some(active) = self.queries.active_for(self.span_target(target)?) else {
            bail!(INVALID_OPERATION, "no query of {} is active", Name(target))
        };
        self.finish_query(active);
        Ok(())
    }

    #[gl("QueryCounter")]
    pub(crate) fn query_counter(&mut self, name: GLuint, target: GLenum) -> Result {
        ensure!(target == gl::TIMESTAMP, INVALID_ENUM, "target is {}, not GL_TIMESTAMP", Name(target));
        let counter = self.fresh_counter(QueryTarget::Timestamp, name)?;
        counter.store(self.time_when_drawn(), Ordering::Relaxed);
        Ok(())
    }

    /// Readies the query of a name for a new result, and makes it if this is its first use.
    fn fresh_counter(&mut self, target: QueryTarget, name: GLuint) -> Result<SampleCounter> {
        ensure!(name != 0, INVALID_OPERATION, "0 is not the name of a query");
        ensure!(!self.queries.is_active(name), INVALID_OPERATION, "query {name} is still active");
        ensure!(!self.is_condition(name), INVALID_OPERATION, "query {name} is the condition of rendering");
        if self.queries.objects.get(name).is_none() {
            let may_be_made = self.is_compatibility() || self.queries.objects.is_reserved(name);
            ensure!(may_be_made, INVALID_OPERATION, "{name} is not a name from glGenQueries");
            self.queries.objects.insert(name, Query { target, counter: gl::try_arc(0.into())?, label: Vec::new() })?;
        }
        let query = self.queries.objects.get_mut(name).expect("the name has its object");
        ensure!(query.target == target, INVALID_OPERATION, "query {name} is one of {}", Name(query.target.token()));
        match Arc::get_mut(&mut query.counter) {
            Some(counter) => *counter.get_mut() = 0,
            // Queued draws still count towards the result that is being replaced.
            None => query.counter = gl::try_arc(0.into())?,
        }
        Ok(query.counter.clone())
    }

    fn finish_query(&mut self, active: ActiveQuery) {
        self.queries.active.retain(|other| other.target != active.target);
        match self.running_total(active.target) {
            Some(_) if active.is_deleted => {}
            Some(total) => {
                let query = self.queries.objects.get(active.name).expect("a query ends before it is deleted");
                query.counter.store(total - active.start, Ordering::Relaxed);
            }
            None => self.renderer.set_counter(None),
        }
    }

    /// The count of which a query is the difference. Samples have none.
    fn running_total(&mut self, target: QueryTarget) -> Option<u64> {
        match target {
            QueryTarget::Samples | QueryTarget::AnySamples | QueryTarget::AnySamplesConservative => None,
            QueryTarget::PrimitivesGenerated => Some(self.renderer.primitives_generated()),
            QueryTarget::PrimitivesWritten => Some(self.queries.primitives_written),
            QueryTarget::TimeElapsed | QueryTarget::Timestamp => Some(self.time_when_drawn()),
        }
    }

    fn time_when_drawn(&mut self) -> u64 {
        self.renderer.flush();
        self.queries.nanoseconds()
    }

    #[gl("GetQueryiv")]
    pub(crate) fn get_query(&self, target: GLenum, pname: GLenum) -> Result<Value> {
        let target = self.parse("target", target)?;
        match pname {
            gl::CURRENT_QUERY => Ok(Value::int(self.queries.active_for(target).map_or(0, |active| active.name))),
            gl::QUERY_COUNTER_BITS => Ok(Value::int(target.counter_bits())),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }

    /// Nothing is drawn in the background, so asking for a result is what makes it available.
    #[gl("GetQueryObject{i,ui}v", with(largest = u32::MAX.into()))]
    #[gl("GetQueryObject{i,ui}64v", with(largest = u64::MAX))]
    pub(crate) fn get_query_object(&mut self, name: GLuint, pname: GLenum, largest: u64) -> Result<Value> {
        ensure!(self.is_query(name), INVALID_OPERATION, "{name} is not a query");
        ensure!(!self.queries.is_active(name), INVALID_OPERATION, "query {name} is still active");
        match pname {
            gl::QUERY_RESULT_AVAILABLE => Ok(Value::boolean(true)),
            gl::QUERY_RESULT => Ok(Value::int(self.query_result(name).min(largest))),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }

    /// The result of a query that has ended. It stops at the most that the query's bits hold.
    fn query_result(&mut self, name: GLuint) -> u64 {
        let query = self.queries.objects.get(name).expect("the caller has found the query");
        if Arc::strong_count(&query.counter) > 1 {
            self.renderer.flush();
        }
        query.counter.load(Ordering::Relaxed).min(u64::MAX >> (u64::BITS - query.target.counter_bits()))
    }

    #[gl(get)]
    pub(crate) fn time_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::TIMESTAMP => Some(Value::int(self.queries.nanoseconds())),
            _ => None,
        }
    }
}
