package denoise

// This says in Go what the vector kernels compute, bit for bit. Every product is wrapped in float32(),
// so that no platform fuses it with a sum.

// Neighbors lists the directions to the eight pixels around one. The first four are beside it.
var Neighbors = [8][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}

// Luminance holds the shares of red, green and blue in it.
var Luminance = [3]float32{0.2126, 0.7152, 0.0722}

// Firefly is how many times a firefly outshines its neighbours at least. It does so by no more
// than its own error, as one freak sample makes it do.
const Firefly = 1.5

func (s *Sweep) each(do func(i int)) {
	for row := range s.Rows {
		for column := range s.Columns {
			do(s.First + row*Side + column)
		}
	}
}

func luminance(r, g, b float32) float32 {
	return float32(r*Luminance[0]) + float32(g*Luminance[1]) + float32(b*Luminance[2])
}

func (s *Signal) luminance(i int) float32 {
	return luminance(s.Channels[0][i], s.Channels[1][i], s.Channels[2][i])
}

// prepare dims a firefly, and finds the variance of a pixel's mean. That is pooled with its neighbours',
// since a few samples tell little of their own spread.
func (p *Patch) prepare(from, to *Signal, i int) {
	samples := p.Weight[i]
	total := samples + samples
	spread, brightest := float32(total*from.Variance[i]), float32(0)
	for _, d := range Neighbors[:4] {
		k := i + d[1]*Side + d[0]
		spread += float32(p.Weight[k] * from.Variance[k])
		total += p.Weight[k]
		if p.Weight[k] > 0 {
			brightest = max(brightest, from.luminance(k))
		}
	}
	own, dim := from.luminance(i), float32(1)
	limit, excess := float32(brightest*Firefly), own-brightest
	if own > limit && brightest > 0 && float32(excess*excess)*samples < from.Variance[i]*Firefly {
		dim = limit / own
	}
	for c := range 3 {
		to.Channels[c][i] = from.Channels[c][i] * dim
	}
	to.Channels[3][i] = from.Channels[3][i]
	to.Level[i] = to.luminance(i) + to.Channels[3][i]
	to.Variance[i] = spread / max(total*samples, 1)
}

// blend mixes pixel i with its neighbours, in one channel or in all.
func (p *Patch) blend(s *Sweep, from, to *Signal, i, channels int) {
	levels, color := &from.Channels[0], channels > 1
	if color {
		levels = &from.Level
	}
	own := p.Weight[i]
	if own == 0 { // the kernels compute something here too, which nothing uses
		return
	}
	var sums [4]float32
	for c := range channels {
		sums[c] = float32(own * from.Channels[c][i])
	}
	variance := from.Variance[i] + Tiny
	total, sumVariance, spread := own, float32(float32(own*own)*from.Variance[i]), float32(0)
	planeStop := float32(p.Resolution[i]*p.Resolution[i]) * s.PlaneStop
	strength := float32(1)
	if !color {
		strength = min(max(p.Width[i]-s.Before, 0), 1)
	}
	for n, d := range Neighbors {
		k := i + (d[1]*Side+d[0])*s.Step
		var bend, height float32
		for axis := range 3 {
			change := p.Normal[axis][k] - p.Normal[axis][i]
			bend += float32(change * change)
			height += float32((p.Position[axis][k] - p.Position[axis][i]) * p.Normal[axis][i])
		}
		apart := float32(bend*s.NormalStop) + float32(float32(height*height)*planeStop)
		change := levels[k] - levels[i]
		square := float32(change * change)
		if color {
			// However unsure a neighbour is, a clean pixel takes little from it, or highlights would spread.
			apart += float32(square*s.LevelStop) / (variance + min(from.Variance[k], float32(variance*4)))
			tint := p.Albedo[k] - p.Albedo[i]
			apart += float32(float32(tint*tint) * AlbedoStop)
		}
		w := 1 - float32(apart*0.25) // its fourth power is close to exp(-apart)
		if !(w > 0) {
			continue
		}
		w *= w
		w = float32(float32(w*w) * float32(p.Weight[k]*float32(strength*[2]float32{Beside, Diagonal}[n/4])))
		for c := range channels {
			sums[c] += float32(w * from.Channels[c][k])
		}
		total += w
		sumVariance += float32(float32(w*w) * from.Variance[k])
		spread += float32(w * square)
	}
	share := 1 / max(total, Tiny)
	for c := range channels {
		to.Channels[c][i] = sums[c] * share
	}
	to.Variance[i] = float32(sumVariance*share) * share
	to.Level[i] = spread * share
	if color {
		to.Level[i] = to.luminance(i) + to.Channels[3][i]
	}
}
