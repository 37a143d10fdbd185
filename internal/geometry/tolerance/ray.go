package tolerance

// Tolerances for rays that are followed in float32, whose unit roundoff is 2^-24.
const (
	// Wave bounds how far such a ray strays from the true one, as a share of the size of the tree that it
	// walks: 32 roundings, and as much again to spare.
	Wave Relative = 64 * 0x1p-24
	// Quadric bounds the error of a quadric's value along such a ray, as a share of the range of its
	// values in the cell: ten terms of some ten roundings each, and as much again to spare.
	Quadric = 256 * 0x1p-24
)
