//! Loops over two vectors, compiled for several instruction sets and chosen at run time. The order of operations is
//! fixed, so every processor gives the same bits.

use multiversion::multiversion;

/// `Σ xᵢ yᵢ` over the length of the shorter vector.
#[multiversion(targets("x86_64+avx2"))]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let length = x.len().min(y.len());
    let ((x_blocks, x_rest), (y_blocks, y_rest)) = (x[..length].as_chunks::<16>(), y[..length].as_chunks::<16>());
    let mut sums = [0.0; 16];
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..16 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    let [a, b, c, d] = [0, 1, 2, 3].map(|lane| (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12]));
    x_rest.iter().zip(y_rest).fold((a + b) + (c + d), |sum, (x, y)| sum + x * y)
}

/// `y += factor · x` over the length of the shorter vector.
#[multiversion(targets("x86_64+avx2"))]
pub fn axpy(factor: f64, x: &[f64], y: &mut [f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}
