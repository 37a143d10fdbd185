// Generate writes the vector kernels of package denoise, whose portable.go says what each computes.
package main

import (
	"log"
	"math"

	"github.com/hewn3d/hewn/internal/simd/gen"
	"github.com/hewn3d/hewn/render/internal/denoise"
)

func files() (map[string][]byte, error) {
	params := []string{"p *Patch", "s *Sweep", "from *Signal", "to *Signal"}
	return gen.Files("denoise", nil, []gen.Kernel{
		{Name: "blendVisibility", Params: params, Body: func(f *gen.Func) { blend(f, 1) }},
		{Name: "blendColor", Params: params, Body: func(f *gen.Func) { blend(f, 4) }},
		{Name: "prepareColor", Params: params, Body: prepare},
	})
}

func main() {
	if err := gen.Write(files()); err != nil {
		log.Fatal(err)
	}
}

// eachPixel runs body for each vector of a sweep's pixels, with the records moved on to it.
func eachPixel(f *gen.Func, sweep gen.Record, body func(p, from, to gen.Record)) {
	row := f.Load64(sweep.Field("First"))
	f.Loop(f.Load64(sweep.Field("Rows")), 1, func(gen.Int) {
		f.Loop(f.Load64(sweep.Field("Columns")), f.Lanes, func(column gen.Int) {
			i := f.Plus(row, column)
			body(f.Row(gen.RecordOf[denoise.Patch](f, "p"), i), f.Row(gen.RecordOf[denoise.Signal](f, "from"), i), f.Row(gen.RecordOf[denoise.Signal](f, "to"), i))
		})
		f.Increase(row, gen.N(denoise.Side))
	})
	f.Return()
}

func luminance(f *gen.Func, signal gen.Record) gen.Vec {
	share := func(c int) gen.Vec { return f.Mul(f.At(signal.Field("Channels", c)), f.Float(denoise.Luminance[c])) }
	return f.Add(f.Add(share(0), share(1)), share(2))
}

func storeLevel(f *gen.Func, to gen.Record) {
	f.Store(to.Field("Level"), f.Add(luminance(f, to), f.At(to.Field("Channels", 3))))
}

func square(f *gen.Func, x gen.Vec) gen.Vec { return f.Mul(x, x) }

func prepare(f *gen.Func) {
	eachPixel(f, gen.RecordOf[denoise.Sweep](f, "s"), func(p, from, to gen.Record) {
		samples, variance, zero := f.Hold(f.At(p.Field("Weight"))), f.At(from.Field("Variance")), f.Hold(f.Float(0))
		total := f.Add(samples, samples)
		spread, brightest := f.Mul(total, variance), zero
		for _, d := range denoise.Neighbors[:4] {
			offset := d[1]*denoise.Side + d[0]
			weight := f.Hold(f.At(p.Moved(offset).Field("Weight")))
			spread = f.Add(spread, f.Mul(weight, f.At(from.Moved(offset).Field("Variance"))))
			total = f.Add(total, weight)
			brightest = f.Max(brightest, f.Keep(f.Compare(weight, gen.Greater, zero), luminance(f, from.Moved(offset))))
		}
		own, limit := luminance(f, from), f.Mul(brightest, f.Float(denoise.Firefly))
		firefly := f.All(f.Compare(own, gen.Greater, limit), f.Compare(brightest, gen.Greater, zero),
			f.Compare(f.Mul(square(f, f.Sub(own, brightest)), samples), gen.Less, f.Mul(variance, f.Float(denoise.Firefly))))
		dim := f.Choose(firefly, f.Div(limit, own), f.Float(1))
		for c := range 3 {
			f.Store(to.Field("Channels", c), f.Mul(dim, f.At(from.Field("Channels", c))))
		}
		f.Store(to.Field("Channels", 3), f.At(from.Field("Channels", 3)))
		storeLevel(f, to)
		f.Store(to.Field("Variance"), f.Div(spread, f.Max(f.Mul(total, samples), f.Float(1))))
	})
}

func blend(f *gen.Func, channels int) {
	sweep, color := gen.RecordOf[denoise.Sweep](f, "s"), channels > 1
	level := func(signal gen.Record) gen.Vec {
		if color {
			return f.At(signal.Field("Level"))
		}
		return f.At(signal.Field("Channels", 0))
	}
	// For each neighbour, the table holds its offset in a plane, made positive, and its weight.
	const bias = denoise.Side + 1
	var table []uint32
	for n, d := range denoise.Neighbors {
		table = append(table, uint32(d[1]*denoise.Side+d[0]+bias), math.Float32bits([2]float32{denoise.Beside, denoise.Diagonal}[n/4]))
	}
	neighbors, step := f.Address(f.Table(table...)), f.Load64(sweep.Field("Step"))
	eachPixel(f, sweep, func(p, from, to gen.Record) {
		own, done := f.Hold(f.At(p.Field("Weight"))), f.NewLabel()
		f.JumpIf(f.Bits(f.Compare(own, gen.Greater, f.Float(0))), gen.Equal, gen.N(0), done)
		sums := make([]gen.Vec, channels)
		for c := range sums {
			sums[c] = f.Mul(own, f.At(from.Field("Channels", c)))
		}
		variance := f.Add(f.At(from.Field("Variance")), f.Float(denoise.Tiny))
		total, sumVariance, spread := f.Copy(own), f.Mul(square(f, own), f.At(from.Field("Variance"))), f.Copy(f.Float(0))
		planeStop := f.Mul(square(f, f.Hold(f.At(p.Field("Resolution")))), f.Splat(sweep.Field("PlaneStop")))
		var strength gen.Vec
		if !color {
			strength = f.Min(f.Max(f.Sub(f.At(p.Field("Width")), f.Splat(sweep.Field("Before"))), f.Float(0)), f.Float(1))
		}
		f.Loop(gen.N(len(denoise.Neighbors)), 1, func(n gen.Int) {
			entry := f.Resolve(neighbors.Mem().Index(n, 8))
			offset := f.Product(f.Plus(f.Load32(entry), gen.N(-bias)), step)
			q, other := f.Row(p, offset), f.Row(from, offset)
			var bend, height gen.Vec
			for axis := range 3 {
				normal := f.Hold(f.At(p.Field("Normal", axis)))
				change := square(f, f.Sub(f.At(q.Field("Normal", axis)), normal))
				rise := f.Mul(f.Sub(f.At(q.Field("Position", axis)), f.At(p.Field("Position", axis))), normal)
				if axis > 0 {
					change, rise = f.Add(bend, change), f.Add(height, rise)
				}
				bend, height = change, rise
			}
			apart := f.Add(f.Mul(bend, f.Splat(sweep.Field("NormalStop"))), f.Mul(square(f, height), planeStop))
			change, otherVariance := square(f, f.Sub(level(other), level(from))), f.Hold(f.At(other.Field("Variance")))
			share := f.Splat(entry.Plus(4))
			if color {
				apart = f.Add(apart, f.Div(f.Mul(change, f.Splat(sweep.Field("LevelStop"))), f.Add(variance, f.Min(otherVariance, f.Mul(variance, f.Float(4))))))
				apart = f.Add(apart, f.Mul(square(f, f.Sub(f.At(q.Field("Albedo")), f.At(p.Field("Albedo")))), f.Float(denoise.AlbedoStop)))
			} else {
				share = f.Mul(strength, share)
			}
			w := f.Max(f.Sub(f.Float(1), f.Mul(apart, f.Float(0.25))), f.Float(0))
			w = f.Mul(square(f, square(f, w)), f.Mul(f.At(q.Field("Weight")), share))
			for c := range sums {
				f.Assign(sums[c], f.Add(sums[c], f.Mul(w, f.At(other.Field("Channels", c)))))
			}
			f.Assign(total, f.Add(total, w))
			f.Assign(sumVariance, f.Add(sumVariance, f.Mul(square(f, w), otherVariance)))
			if !color {
				f.Assign(spread, f.Add(spread, f.Mul(w, change)))
			}
		})
		share := f.Div(f.Float(1), f.Max(total, f.Float(denoise.Tiny)))
		for c := range sums {
			f.Store(to.Field("Channels", c), f.Mul(sums[c], share))
		}
		f.Store(to.Field("Variance"), f.Mul(f.Mul(sumVariance, share), share))
		if color {
			storeLevel(f, to)
		} else {
			f.Store(to.Field("Level"), f.Mul(spread, share))
		}
		f.Place(done)
	})
}
