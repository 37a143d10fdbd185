package value

// Add returns a + b. Lists add item by item, as far as the shorter goes.
func (h *Heap) Add(a, b Value) Value { return h.sum(a, b, 1) }

// Subtract returns a - b.
func (h *Heap) Subtract(a, b Value) Value { return h.sum(a, b, -1) }

func (h *Heap) sum(a, b Value, sign float64) Value {
	if a.IsNumber() && b.IsNumber() {
		return Number(a.Float() + sign*b.Float())
	}
	if !a.IsList() || !b.IsList() {
		return Undef()
	}
	xs, ys := a.Items(), b.Items()
	items := make([]Value, min(len(xs), len(ys)))
	h.Hold(items)
	h.descend(len(items))
	for i := range items {
		if x, y := xs[i], ys[i]; x.IsNumber() && y.IsNumber() {
			items[i].bits = Number(x.Float() + sign*y.Float()).bits
		} else {
			items[i] = h.sum(x, y, sign)
		}
	}
	h.ascend()
	return List(items)
}

type scaling uint8

const (
	times scaling = iota
	over
	under
)

// scale multiplies every number in v by s, divides it by s, or divides s by it.
func (h *Heap) scale(v Value, how scaling, s float64) Value {
	switch {
	case v.IsList():
		items := make([]Value, v.length())
		h.Hold(items)
		h.descend(len(items))
		for i, item := range v.Items() {
			items[i] = h.scale(item, how, s)
		}
		h.ascend()
		return List(items)
	case !v.IsNumber():
		return Undef()
	case how == times:
		return Number(v.Float() * s)
	case how == over:
		return Number(v.Float() / s)
	}
	return Number(s / v.Float())
}

// Negate returns -v.
func (h *Heap) Negate(v Value) Value { return h.scale(v, times, -1) }

// Divide returns a / b.
func (h *Heap) Divide(a, b Value) Value {
	switch {
	case b.IsNumber():
		return h.scale(a, over, b.Float())
	case a.IsNumber():
		return h.scale(b, under, a.Float())
	}
	return Undef()
}

// Multiply returns a * b: a scaling, a dot product or a matrix product.
func (h *Heap) Multiply(a, b Value) Value {
	xs, ys := a.Items(), b.Items()
	switch {
	case b.IsNumber():
		return h.scale(a, times, b.Float())
	case a.IsNumber():
		return h.scale(b, times, a.Float())
	case len(xs) == 0 || len(ys) == 0:
		return Undef()
	case !xs[0].IsList():
		return h.rowTimes(xs, ys)
	}
	rows := h.Make(len(xs))
	for i, row := range xs {
		rows[i] = h.rowTimes(row.Items(), ys)
		if rows[i].IsUndef() {
			return Undef()
		}
	}
	return List(rows)
}

// rowTimes multiplies a vector by a vector or a matrix that is not empty.
func (h *Heap) rowTimes(xs, ys []Value) Value {
	if len(xs) != len(ys) {
		return Undef()
	}
	if !ys[0].IsList() {
		h.Charge(len(xs))
		dot := 0.0
		for i, x := range xs {
			if !x.IsNumber() || !ys[i].IsNumber() {
				return Undef()
			}
			dot += float64(x.Float() * ys[i].Float())
		}
		return Number(dot)
	}
	sums := make([]Value, ys[0].length())
	h.Hold(sums)
	h.Charge(len(xs) * len(sums))
	for i, x := range xs {
		row := ys[i].Items()
		if !x.IsNumber() || len(row) != len(sums) {
			return Undef()
		}
		for j, y := range row {
			if !y.IsNumber() {
				return Undef()
			}
			sums[j].bits = Number(sums[j].Float() + float64(x.Float()*y.Float())).bits
		}
	}
	return List(sums)
}
