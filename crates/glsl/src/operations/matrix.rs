//! `determinant` and `inverse` (section 8.5), by cofactors. The builder shares the minors that come up more than once.

use ir::{Builder, Op, Value};

use super::Operand;

/// The determinant of the cells that lie in `columns` and `rows`, by expansion along the first column.
fn minor(builder: &mut Builder, matrix: &Operand, columns: &[usize], rows: &[usize]) -> Value {
    let cell = |row: usize| matrix.values[columns[0] * usize::from(matrix.shape().rows) + row];
    if let [row] = *rows {
        return cell(row);
    }
    let mut terms = Vec::new();
    for &row in rows {
        let rest = minor(builder, matrix, &columns[1..], &without(rows, row));
        terms.push(builder.op(Op::Multiply, &[cell(row), rest]));
    }
    let signs = [Op::Subtract, Op::Add].into_iter().cycle();
    terms[1..].iter().zip(signs).fold(terms[0], |sum, (&term, op)| builder.op(op, &[sum, term]))
}

fn without(indices: &[usize], left_out: usize) -> Vec<usize> {
    indices.iter().copied().filter(|&index| index != left_out).collect()
}

fn indices(matrix: &Operand) -> Vec<usize> {
    (0..matrix.shape().rows.into()).collect()
}

pub(crate) fn determinant(builder: &mut Builder, matrix: &[Operand]) -> Vec<Value> {
    let all = indices(&matrix[0]);
    vec![minor(builder, &matrix[0], &all, &all)]
}

pub(crate) fn inverse(builder: &mut Builder, matrix: &[Operand]) -> Vec<Value> {
    let all = indices(&matrix[0]);
    let quotient = [builder.float(1.0), minor(builder, &matrix[0], &all, &all)];
    let even_factor = builder.op(Op::Divide, &quotient);
    let factors = [even_factor, builder.op(Op::Negate, &[even_factor])];
    let mut cells = Vec::new();
    for &column in &all {
        for &row in &all {
            let rest = minor(builder, &matrix[0], &without(&all, row), &without(&all, column));
            cells.push(builder.op(Op::Multiply, &[rest, factors[(column + row) % 2]]));
        }
    }
    cells
}
