//! The order of functions by who calls whom. Recursion is not allowed, not even in code that never runs (section 6.1).

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

/// All functions, each after those that it calls; or else one that reaches itself. `calls[f]` lists the callees of `f`.
pub(crate) fn callees_first(calls: &[Vec<usize>]) -> Result<Vec<usize>, usize> {
    let mut order = Vec::with_capacity(calls.len());
    let mut visits = vec![Visit::NotYet; calls.len()];
    let mut path = Vec::new();
    for root in 0..calls.len() {
        if visits[root] == Visit::NotYet {
            visits[root] = Visit::Open;
            path.push((root, calls[root].iter()));
        }
        while let Some((function, callees)) = path.last_mut() {
            match callees.next().map(|&callee| (callee, visits[callee])) {
                Some((callee, Visit::NotYet)) => {
                    visits[callee] = Visit::Open;
                    path.push((callee, calls[callee].iter()));
                }
                Some((callee, Visit::Open)) => return Err(callee),
                Some((_, Visit::Done)) => {}
                None => {
                    visits[*function] = Visit::Done;
                    order.push(*function);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}
