package geom

// Interval is a closed range of numbers. It is empty if Min exceeds Max.
//
// Its arithmetic gives the range of a result over all values of the operands. Ends are rounded to
// nearest, not outward, so a caller that needs a guarantee widens the final result.
type Interval struct{ Min, Max float64 }

// IsEmpty reports whether i holds no number.
func (i Interval) IsEmpty() bool { return !(i.Min <= i.Max) }

// Contains reports whether x lies in i.
func (i Interval) Contains(x float64) bool { return i.Min <= x && x <= i.Max }

// Intersect returns the numbers that i and j share.
func (i Interval) Intersect(j Interval) Interval {
	return Interval{max(i.Min, j.Min), min(i.Max, j.Max)}
}

// Add returns the range of x + y.
func (i Interval) Add(j Interval) Interval { return Interval{i.Min + j.Min, i.Max + j.Max} }

// Sub returns the range of x - y.
func (i Interval) Sub(j Interval) Interval { return Interval{i.Min - j.Max, i.Max - j.Min} }

// Mul returns the range of x * y.
func (i Interval) Mul(j Interval) Interval {
	a, b, c, d := i.Min*j.Min, i.Min*j.Max, i.Max*j.Min, i.Max*j.Max
	return Interval{min(a, b, c, d), max(a, b, c, d)}
}

// Square returns the range of x * x, which is tighter than i.Mul(i).
func (i Interval) Square() Interval {
	near, far := max(i.Min, -i.Max, 0), max(-i.Min, i.Max)
	return Interval{near * near, far * far}
}
