package tolerance

// The steps at which a search for a root stops, as shares of the scale of the function. The error after a
// step is at most about the square of that step.
const (
	// Root leaves an error below [Roundoff].
	Root = 0x1p-30
	// RoughRoot leaves an error of [Skin], for a root that only divides a search.
	RoughRoot = 0x1p-16
)
