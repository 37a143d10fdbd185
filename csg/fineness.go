package csg

// The default tolerance is a share of the size of the result, which bounds only estimate. Where the
// result turns out far smaller, as a lens is beside the balls that it is cut from, it is made again.
const (
	// defaultFineness is the size of a solid over its default tolerance.
	defaultFineness = 2000
	// thinFineness is the least mean thickness of a solid that is made again, over its tolerance.
	thinFineness = 100
	// mostRefinement bounds the factor by which the tolerance shrinks, and so that of the triangles' number.
	mostRefinement = 64
	// fewCurves is the number of curved surfaces up to which an empty result is checked with finer facets.
	fewCurves = 16
)

// The segments in a circle, under the default tolerance and under a given one.
var (
	defaultSegments = segmentRange{24, 720}
	givenSegments   = segmentRange{8, mostFacets}
)

// toleranceFor returns the tolerance that suits a result of some size and mean thickness.
func toleranceFor(size, thickness float64) float64 {
	return min(size/defaultFineness, thickness/thinFineness)
}

// finerTolerance is toleranceFor, within reach of that of the size which was assumed. An empty result has size 0.
func finerTolerance(assumed, size, thickness float64) float64 {
	return max(toleranceFor(size, thickness), assumed/defaultFineness/mostRefinement)
}

// shareOf returns the tolerance for each of some approximations whose errors add up to so many halves
// of it. A circle takes one half, so that a ball, which curves both ways, has the same segments.
func shareOf(tolerance, halves float64) float64 { return tolerance * 2 / max(2, halves) }
