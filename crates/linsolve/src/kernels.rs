//! Loops over two vectors, compiled for several instruction sets and chosen at run time. The order of operations is
//! fixed, so every processor gives the same bits.

use multiversion::multiversion;

/// `Σ xᵢ yᵢ` over the length of the shorter vector.
#[multiversion(targets("x86_64+avx2"))]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let length = x.len().min(y.len());
    let (x_blocks, x_rest) = x[..length].as_chunks::<16>();
    let (y_blocks, y_rest) = y[..length].as_chunks::<16>();
    let mut sums = [0.0; 16];
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..16 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    let mut four = [0.0; 4];
    for lane in 0..4 {
        four[lane] = (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12]);
    }
    let (x_blocks, x_rest) = x_rest.as_chunks::<4>();
    let (y_blocks, y_rest) = y_rest.as_chunks::<4>();
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..4 {
            four[lane] += x[lane] * y[lane];
        }
    }
    x_rest.iter().zip(y_rest).fold((four[0] + four[2]) + (four[1] + four[3]), |sum, (x, y)| sum + x * y)
}

/// `y += factor · x` over the length of the shorter vector.
#[multiversion(targets("x86_64+avx2"))]
pub fn axpy(factor: f64, x: &[f64], y: &mut [f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}
