package picture

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
)

// What an animated GIF is like unless it is told otherwise.
const (
	GIFWidth = 640
	GIFRate  = 20 // frames in a second
)

// CheckGIFRate refuses a number of frames in a second that a GIF's delays cannot state.
func CheckGIFRate(perSecond float64) error {
	if !(perSecond >= 0.1 && perSecond <= 50) {
		return fmt.Errorf("the frames in a second are %g; they must be from 0.1 to 50", perSecond)
	}
	return nil
}

// CheckGIFSize refuses an animation whose frames, in full colour and in their palette, would not fit in memory.
func CheckGIFSize(frames int, size image.Point) error {
	return memory.Check("a GIF of this size", 5*float64(frames)*float64(size.X)*float64(size.Y))
}

// WriteGIF writes frames of one size as an endless animation. They share one palette, so that still
// parts do not flicker. A pixel that is more than half transparent is left out.
func WriteGIF(ctx context.Context, w io.Writer, frames []*image.NRGBA, perSecond float64) error {
	colors := choosePalette(frames)
	palette := color.Palette{color.Transparent}
	for _, c := range colors {
		palette = append(palette, color.RGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
	}
	animation := gif.GIF{Image: make([]*image.Paletted, len(frames))}
	animation.Config = image.Config{ColorModel: palette, Width: frames[0].Rect.Dx(), Height: frames[0].Rect.Dy()}
	for range frames {
		animation.Delay = append(animation.Delay, max(2, int(math.Round(100/perSecond))))
		animation.Disposal = append(animation.Disposal, gif.DisposalBackground)
	}
	err := parallel.For(ctx, len(frames), func(_, i int) error {
		frame := image.NewPaletted(image.Rectangle{Max: frames[i].Rect.Size()}, palette)
		known := map[[3]int]uint8{}
		for y := range frame.Rect.Dy() {
			for x := range frame.Rect.Dx() {
				if p := frames[i].Pix[y*frames[i].Stride+4*x:]; p[3] >= 128 {
					c := [3]int{int(p[0]), int(p[1]), int(p[2])}
					if known[c] == 0 {
						known[c] = uint8(1 + nearestColor(colors, c))
					}
					frame.Pix[y*frame.Stride+x] = known[c]
				}
			}
		}
		animation.Image[i] = frame
		return nil
	})
	if err != nil {
		return err
	}
	return gif.EncodeAll(w, &animation)
}

func nearestColor(colors [][3]int, c [3]int) (best int) {
	least := math.MaxInt
	for i, p := range colors {
		r, g, b := p[0]-c[0], p[1]-c[1], p[2]-c[2]
		if d := r*r + g*g + b*b; d < least {
			best, least = i, d
		}
	}
	return best
}

// cluster is a set of colours, each with a count of its pixels, that one palette entry stands for.
type cluster struct {
	members [][4]int
	mean    [3]int
	axis    int // along which the members spread most
	spread  int
}

func newCluster(members [][4]int) cluster {
	c, total := cluster{members: members}, 0
	for _, m := range members {
		total += m[3]
	}
	for axis := range 3 {
		sum, spread := total/2, 0
		for _, m := range members {
			sum += m[axis] * m[3]
		}
		c.mean[axis] = sum / max(1, total)
		for _, m := range members {
			spread += (m[axis] - c.mean[axis]) * (m[axis] - c.mean[axis]) * m[3]
		}
		if spread > c.spread {
			c.axis, c.spread = axis, spread
		}
	}
	return c
}

// choosePalette splits the cluster with the greatest error until there are 255.
func choosePalette(frames []*image.NRGBA) (colors [][3]int) {
	const samples = 1 << 20
	counts := map[[3]uint8]int{}
	for _, frame := range frames {
		step := len(frames)*len(frame.Pix)/4/samples | 1
		for i := 0; i < len(frame.Pix); i += 4 * step {
			if frame.Pix[i+3] >= 128 {
				counts[[3]uint8(frame.Pix[i:])]++
			}
		}
	}
	members := make([][4]int, 0, len(counts))
	for c, count := range counts {
		members = append(members, [4]int{int(c[0]), int(c[1]), int(c[2]), count})
	}
	clusters := []cluster{newCluster(members)}
	for len(clusters) < 255 {
		slices.SortStableFunc(clusters, func(a, b cluster) int { return b.spread - a.spread })
		c := clusters[0]
		if c.spread == 0 {
			break
		}
		slices.SortFunc(c.members, func(a, b [4]int) int { return a[c.axis] - b[c.axis] })
		limit := min(c.mean[c.axis], c.members[len(c.members)-1][c.axis]-1)
		cut := slices.IndexFunc(c.members, func(m [4]int) bool { return m[c.axis] > limit })
		clusters[0] = newCluster(c.members[:cut])
		clusters = append(clusters, newCluster(c.members[cut:]))
	}
	for _, c := range clusters {
		colors = append(colors, c.mean)
	}
	return colors
}
