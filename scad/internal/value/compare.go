package value

import (
	"cmp"
	"strings"
)

// Equal returns a == b.
func (h *Heap) Equal(a, b Value) bool {
	if a.IsNumber() || b.IsNumber() {
		return a.IsNumber() && b.IsNumber() && a.Float() == b.Float()
	}
	if a.Kind() != b.Kind() || a.length() != b.length() {
		return false
	}
	switch a.Kind() {
	case KindString:
		return a.Text() == b.Text()
	case KindRange:
		order, _ := h.Compare(a, b)
		return order == 0
	case KindObject:
		x, y := a.Object(), b.Object()
		return x == y || h.Equal(List(x.keys), List(y.keys)) && h.Equal(List(x.values), List(y.values))
	case KindList:
		xs, ys := a.Items(), b.Items()
		h.descend(len(xs))
		i := 0
		for i < len(xs) && h.Equal(xs[i], ys[i]) {
			i++
		}
		h.ascend()
		return i == len(xs)
	}
	return a == b
}

// Compare orders two values of one kind, lists and ranges by their first difference. It returns
// false if they have no order. NaN ties with every number.
func (h *Heap) Compare(a, b Value) (order int, ok bool) {
	if a.Kind() != b.Kind() {
		return 0, false
	}
	switch a.Kind() {
	case KindNumber:
		if a.Float() < b.Float() {
			return -1, true
		} else if a.Float() > b.Float() {
			return 1, true
		}
		return 0, true
	case KindBool:
		return a.length() - b.length(), true
	case KindString:
		return strings.Compare(a.Text(), b.Text()), true
	case KindRange:
		r, _ := a.Range()
		s, _ := b.Range()
		if r.Len() == 0 || s.Len() == 0 {
			return cmp.Compare(r.Len(), s.Len()), true
		}
		return cmp.Or(cmp.Compare(r.Begin, s.Begin), cmp.Compare(r.Step, s.Step), cmp.Compare(r.Len(), s.Len())), true
	case KindList:
		xs, ys := a.Items(), b.Items()
		h.descend(len(xs))
		defer h.ascend()
		for i := range min(len(xs), len(ys)) {
			if order, ok := h.Compare(xs[i], ys[i]); order != 0 || !ok {
				return order, ok
			}
		}
		return cmp.Compare(len(xs), len(ys)), true
	}
	return 0, false
}
