//! When the objects that a queue keeps alive make it run.

use std::sync::Arc;

use super::Counter;
use crate::pipeline::{Data, Topology};
use image::BufferBytes;
use simd::Level;

const BUFFER_BYTES: usize = 16 << 20;

/// A large buffer that starts with one point.
fn new_buffer() -> Arc<BufferBytes> {
    let mut bytes = BufferBytes::zeroed(BUFFER_BYTES).unwrap();
    bytes[..16].copy_from_slice(bytemuck::cast_slice(&[0.0_f32, 0.0, 0.0, 1.0]));
    Arc::new(bytes)
}

impl Counter {
    fn queue_point(&mut self, buffer: &Arc<BufferBytes>) {
        self.queue(Topology::Points, 1, Data::Shared(buffer));
    }

    fn points_drawn(&self) -> usize {
        self.hits().iter().sum::<u32>() as usize
    }
}

#[test]
fn replaced_buffers_are_let_go_however_many_draws_and_queues_hold_them() {
    for (queues, draws) in [(1, 1), (1, 3), (2, 2)] {
        let mut counters: Vec<_> = (0..queues).map(|_| Counter::new(Level::Avx512, false)).collect();
        for made in 1..=20 {
            let buffer = new_buffer();
            for counter in &mut counters {
                (0..draws).for_each(|_| counter.queue_point(&buffer));
                let held = made - counter.points_drawn() / draws;
                assert!(held <= 4, "{held} buffers are held by {queues} queues of {draws} draws each");
            }
        }
    }
}

#[test]
fn buffers_count_only_once_the_program_lets_go_of_them() {
    let mut counter = Counter::new(Level::Avx512, false);
    let mut buffers: Vec<_> = (0..8).map(|_| new_buffer()).collect();
    buffers.iter().for_each(|buffer| counter.queue_point(buffer));
    buffers.pop();
    counter.renderer.note_released();
    assert_eq!(counter.points_drawn(), 0);
    buffers.pop();
    counter.renderer.note_released();
    assert_eq!(counter.points_drawn(), 8);
}
