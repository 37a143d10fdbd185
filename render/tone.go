package render

import (
	"sync"

	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// srgbSteps divides the range of light so finely that no step holds two changes of code.
const srgbSteps = 4096

// srgbTables converts between linear light and sRGB bytes without a power function.
type srgbTables struct {
	linear [256]float64
	// code is the byte at the start of each step, and next the light at which each byte gives way.
	code [srgbSteps]uint8
	next [256]float32
}

var srgb = sync.OnceValue(func() *srgbTables {
	t := new(srgbTables)
	for code := range 256 {
		c := material.FromSRGB(float64(code)/255, (float64(code)+0.5)/255, 0)
		t.linear[code], t.next[code] = c.R, float32(c.G)
	}
	code := uint8(0)
	for step := range t.code {
		if float32(step)/srgbSteps >= t.next[code] {
			code++
		}
		t.code[step] = code
	}
	return t
})

// encode returns the sRGB byte nearest to a light. NaN is black.
func (t *srgbTables) encode(light float32) uint8 {
	if !(light > 0) {
		return 0
	}
	if light >= 1 {
		return 255
	}
	code := t.code[int32(light*srgbSteps)&(srgbSteps-1)]
	if light >= t.next[code] {
		code++
	}
	return code
}

// toneMapper turns radiance into the bytes of a picture.
type toneMapper struct {
	tone        scene.Tone
	gain        float32
	transparent bool
	// painted is set if the backdrop is a colour chosen for the page, which must come out as it is.
	painted bool
	srgb    *srgbTables
}

// developPixel is develop for the sums of a number of samples.
func (d *toneMapper) developPixel(out *[4]uint8, p *pixel, samples float32) {
	sum, alpha := p.total()
	if shadow := &p.back; d.transparent && shadow.samples > 0 {
		alpha = p.front.alpha + shadow.samples*d.shadowAlpha(shadow.alpha/shadow.samples)
	}
	d.develop(out, sum[0]/samples, sum[1]/samples, sum[2]/samples, alpha/samples)
}

// shadowAlpha returns the alpha of a shadow that takes away a share of the light. Viewers blend sRGB codes,
// not light, so it is the one that looks right on white.
func (d *toneMapper) shadowAlpha(share float32) float32 {
	return 1 - float32(d.srgb.encode(1-share))/255
}

// developBack is develop for a pixel that shows only the backdrop.
func (d *toneMapper) developBack(out *[4]uint8, c rgba) {
	if d.transparent {
		c.a = d.shadowAlpha(c.a)
	}
	d.develop(out, c.r, c.g, c.b, c.a)
}

// develop sets a pixel from a sample's mean colour and alpha.
func (d *toneMapper) develop(out *[4]uint8, r, g, b, alpha float32) {
	opacity := uint8(255)
	if d.transparent {
		opacity = uint8(max(0, min(1, alpha))*255 + 0.5)
		if opacity == 0 {
			*out = [4]uint8{}
			return
		}
		r, g, b, alpha = r/alpha, g/alpha, b/alpha, 1
	}
	switch {
	case d.tone == scene.Linear && d.gain == 1:
	case !d.painted || alpha >= 1:
		r, g, b = d.curve(r, g, b)
	case alpha > 0:
		x, y, z := d.curve(r, g, b)
		r, g, b = r+(x-r)*alpha, g+(y-g)*alpha, b+(z-b)*alpha
	}
	*out = [4]uint8{d.srgb.encode(r), d.srgb.encode(g), d.srgb.encode(b), opacity}
}

func (d *toneMapper) curve(r, g, b float32) (x, y, z float32) {
	r, g, b = max(0, r*d.gain), max(0, g*d.gain), max(0, b*d.gain)
	switch d.tone {
	case scene.Neutral:
		// Above the knee, the brightest channel bends toward 1, and the colour fades toward white.
		const knee, fade = 0.7, 0.25
		if peak := max(r, g, b); peak > knee {
			eased := 1 - (1-knee)*(1-knee)/(peak+1-2*knee)
			kept := 1 / (1 + fade*(peak-eased))
			scale, lift := kept*eased/peak, (1-kept)*eased
			return r*scale + lift, g*scale + lift, b*scale + lift
		}
	case scene.Filmic:
		// A little of each channel spills into the others, so that pure colours also burn out to white.
		spill := 0.03 * (r + g + b) / 3
		return film(0.97*r + spill), film(0.97*g + spill), film(0.97*b + spill)
	}
	return r, g, b
}

// film is an S-shaped curve from 0 toward 1 that leaves middle grey, 0.18, where it is.
func film(v float32) float32 {
	v = min(v, 1e6)
	rise := v * (v + 0.09)
	return rise / (rise + 0.38*v + 0.153)
}
