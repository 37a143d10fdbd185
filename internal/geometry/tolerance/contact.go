package tolerance

// Tolerances for the contact of moving solids.
const (
	// Contact is the default gap or depth that counts as touch, as a share of the smaller solid's size:
	// parts whose sizes were typed to be flush are so.
	Contact = Typed
	// FarContact is the most that Contact grows to where a solid is so far from the origin that
	// [Float32] exceeds it. It covers a solid up to 400 of its own sizes away.
	FarContact = 1e-4
	// ContactTime is the resolution of a time of contact, as a share of the motion: a solid that
	// travels its own size moves by Contact in that time.
	ContactTime = Contact
	// GapSlack is the share by which a gap may exceed a stated tolerance and still count as touch. A search
	// needs some slack to end on a tie, and this is below what a drawing's four digits state.
	GapSlack = 1e-4
	// ProvedDistance is the share by which a least clearance is proved to be right. Where curved surfaces
	// keep one distance along an edge, the work grows as the inverse of its square root.
	ProvedDistance = 1e-3
	// SoughtDistance is the share to which a least clearance is then refined, as far as a small budget goes.
	SoughtDistance = Typed
)

// Tolerances for the simplex method, on rows of about unit length.
const (
	// Pivot is the share of a column's greatest entry below which an entry may be rounding alone: some
	// thousand roundoffs, which is what 64 updates of an 8 by 8 inverse gather.
	Pivot = 1e-13
	// Perturbation parts multipliers that tie, against cycling. At one roundoff it moves no optimum.
	Perturbation = 1e-16
)
