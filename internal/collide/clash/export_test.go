package clash

import "context"

// IsCurved reports whether a body has a curved primitive.
func IsCurved(b *Body) bool { return b.curved }

// MeetOnBudget is Meet with another budget, at the default tolerance.
func MeetOnBudget(ctx context.Context, a, b *Body, budget int) (Meeting, error) {
	p := newPair(a, b, 0)
	p.budget = budget
	return p.meet(ctx)
}
