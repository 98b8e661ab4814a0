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

#[test]
fn a_panic_reaches_the_caller() {
    let attempt = || for_each_piece(3, &mut [0; 64], 1, |index, _| assert_ne!(index, 40));
    assert!(std::panic::catch_unwind(attempt).is_err());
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
