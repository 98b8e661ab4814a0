//! Occlusion queries (4.1.7, 6.1.12).
//!
//! OpenGL 1.5 forbids generating and deleting names while a query is active. Later versions withdrew that, and
//! programs expect the later rule.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::prelude::{Context, Error, GLenum, GLuint, Name, Names, Result, Value, bail, ensure, gl};
use render::pipeline::SampleCounter;

pub(crate) struct Query {
    counter: SampleCounter,
    pub(crate) label: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct Queries {
    pub(crate) objects: Names<Query>,
    /// Zero if none is.
    active: GLuint,
}

fn check_target(target: GLenum) -> Result {
    ensure!(target == gl::SAMPLES_PASSED, INVALID_ENUM, "target is {}, not GL_SAMPLES_PASSED", Name(target));
    Ok(())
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

    #[gl("DeleteQueries", unlisted)]
    pub(crate) fn delete_queries(&mut self, names: &[GLuint]) {
        for &name in names {
            if self.queries.objects.remove(name).is_some() && name == self.queries.active {
                self.stop_counting();
            }
        }
    }

    #[gl("BeginQuery")]
    pub(crate) fn begin_query(&mut self, target: GLenum, name: GLuint) -> Result {
        check_target(target)?;
        let Queries { objects, active } = &mut self.queries;
        ensure!(name != 0, INVALID_OPERATION, "0 is not the name of a query");
        ensure!(*active == 0, INVALID_OPERATION, "query {active} is still active");
        if objects.get(name).is_none() {
            objects.insert(name, Query { counter: gl::try_arc(0.into())?, label: Vec::new() })?;
        }
        let query = objects.get_mut(name).expect("the name has its object");
        match Arc::get_mut(&mut query.counter) {
            Some(counter) => *counter.get_mut() = 0,
            // Queued draws still count towards the result that is being replaced.
            None => query.counter = gl::try_arc(0.into())?,
        }
        self.renderer.set_counter(Some(&query.counter));
        *active = name;
        Ok(())
    }

    #[gl("EndQuery")]
    pub(crate) fn end_query(&mut self, target: GLenum) -> Result {
        check_target(target)?;
        ensure!(self.queries.active != 0, INVALID_OPERATION, "no query is active");
        self.stop_counting();
        Ok(())
    }

    fn stop_counting(&mut self) {
        self.queries.active = 0;
        self.renderer.set_counter(None);
    }

    #[gl("GetQueryiv")]
    pub(crate) fn get_query(&self, target: GLenum, pname: GLenum) -> Result<Value> {
        check_target(target)?;
        match pname {
            gl::CURRENT_QUERY => Ok(Value::int(self.queries.active)),
            gl::QUERY_COUNTER_BITS => Ok(Value::int(GLuint::BITS)),
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }

    /// Nothing is drawn in the background, so asking for a result is what makes it available.
    #[gl("GetQueryObject{i,ui}v")]
    pub(crate) fn get_query_object(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let Some(query) = self.queries.objects.get(name) else { bail!(INVALID_OPERATION, "{name} is not a query") };
        ensure!(name != self.queries.active, INVALID_OPERATION, "query {name} is still active");
        match pname {
            gl::QUERY_RESULT_AVAILABLE => Ok(Value::boolean(true)),
            gl::QUERY_RESULT => {
                if Arc::strong_count(&query.counter) > 1 {
                    self.renderer.flush();
                }
                Ok(Value::int(query.counter.load(Ordering::Relaxed).min(GLuint::MAX.into())))
            }
            _ => Err(Error::bad_enum("pname", pname)),
        }
    }
}
