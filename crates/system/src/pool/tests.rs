use super::*;

#[test]
fn every_piece_is_visited_once() {
    for threads in [1, 2, 5] {
        let mut items = vec![0; 1003];
        for_each_piece(threads, &mut items, 10, |index, piece| piece.iter_mut().for_each(|item| *item += index + 1));
        assert!(items.iter().enumerate().all(|(position, &item)| item == position / 10 + 1));
    }
}

#[test]
fn loops_from_several_threads_share_the_workers() {
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..200 {
                    let (mut sums, mut items) = ([0; 3], [1; 50]);
                    for_each(&mut sums, &mut items, |sum, item| *sum += *item);
                    assert_eq!(sums.iter().sum::<i32>(), 50);
                }
            });
        }
    });
}

/// Runs `work` on a worker, while the caller waits in its own share of the loop.
fn on_a_worker(work: impl Fn() + Sync) {
    let both = std::sync::Barrier::new(2);
    workers::run(1, &|thread| {
        both.wait();
        if thread == 1 {
            work();
        }
    });
}

#[test]
fn a_workers_panic_reaches_the_caller_with_its_message_and_place() {
    crate::fault::watch(|| false);
    let fault = crate::fault::catch(|| on_a_worker(|| panic!("tile {} is broken", 40))).unwrap_err();
    let line = line!() - 1;
    assert_eq!(fault.to_string(), format!("a fault in libsoftgl at {}:{line}: tile 40 is broken", file!()));
}

#[test]
fn workers_run_where_their_caller_may() {
    let cpus_of_a_worker = || {
        let cpus = AtomicUsize::new(0);
        on_a_worker(|| cpus.store(affinity::Affinity::read().count(), Ordering::Relaxed));
        cpus.into_inner()
    };
    let pinned = std::thread::spawn(move || {
        affinity::Affinity::read().first_alone().adopt();
        (default_threads(), cpus_of_a_worker())
    });
    assert_eq!(pinned.join().unwrap(), (1, 1));
    assert_eq!(cpus_of_a_worker(), affinity::Affinity::read().count());
}

#[test]
fn a_tile_is_lent_once_and_cut_at_the_edge() {
    let (mut cells, mut claims): (Vec<u8>, _) = ((0..30).collect(), Vec::new());
    let grid = Grid::new(&mut cells, [5, 3], [4, 2], &mut claims);
    let mut window = grid.claim(1, 1).unwrap();
    assert_eq!(window.size(), [1, 1]);
    assert_eq!(window.rows(1, 0), [&mut [29][..], &mut []]);
    assert!(grid.claim(1, 1).is_none() && grid.claim(2, 0).is_none());
}
