package model

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

const (
	// digestDepth is how deep into an argument any module looks: to the numbers in a list of lists.
	digestDepth = 2
	// mostDigested bounds the bytes that describe one node. Lists that share their items could make far more.
	mostDigested = 256 << 20
)

// recall is a builder's link with the earlier runs of its model.
type recall struct {
	history customizer.History
	used    customizer.Generation
	// making is what is being made, to which parts, facets and warnings are put down.
	making *customizer.Made

	digests map[*tree.Node]customizer.Key
	files   map[*input.File]customizer.Key
}

// Recall makes the builder take from earlier runs what they have made. It returns the generation that
// building fills.
func (b *Builder) Recall(history customizer.History) customizer.Generation {
	b.recall = &recall{
		history: history, used: customizer.Generation{}, making: &customizer.Made{},
		digests: map[*tree.Node]customizer.Key{}, files: map[*input.File]customizer.Key{},
	}
	return b.recall.used
}

// remember returns what this run or an earlier one has made under a key, or else has fill make it.
func (b *Builder) remember(n *tree.Node, key customizer.Key, fill func(*customizer.Made)) *customizer.Made {
	r := b.recall
	outer, made := r.making, r.used[key]
	if made == nil {
		made = r.history.Find(key)
	}
	if made == nil {
		made = &customizer.Made{Key: key}
		r.making = made
		fill(made)
		r.used[key] = made
	}
	r.making = &customizer.Made{} // what is replayed has been put down already
	b.replay(n, made)
	r.making = outer
	outer.Parts = append(outer.Parts, made)
	return made
}

// replay counts the facets and gives the warnings of what an earlier run made, as if this one had.
func (b *Builder) replay(n *tree.Node, made *customizer.Made) {
	if b.recall.used[made.Key] != nil {
		return
	}
	b.recall.used[made.Key] = made
	for _, part := range made.Parts {
		b.replay(n, part)
	}
	for _, warning := range made.Warnings {
		b.files.Report(warning)
	}
	if parted, ok := errors.AsType[*syntax.Error](made.Parted); ok {
		b.files.Dialect.Part(parted.Pos, parted.Err.Error())
	}
	b.spend(n, made.Facets)
}

// key identifies the shape of a node in any run.
func (b *Builder) key(n *tree.Node, p paint) customizer.Key {
	digest := b.digest(n)
	text := appendNumbers(digest[:], p.tint.alpha, p.tint.rgb[0], p.tint.rgb[1], p.tint.rgb[2])
	return sha256.Sum256(fmt.Append(text, p.tint.set, p.tint.hasColor, p.hidden, p.hulled, b.smooth, b.files.Dialect.Is2025))
}

// digest hashes a subtree with its places, which are in its labels, and the files that it reads.
func (b *Builder) digest(n *tree.Node) customizer.Key {
	digest, known := b.recall.digests[n]
	if known {
		return digest
	}
	text := appendText(appendText(appendText(nil, n.Op.Name), n.Material), n.Pos.Source.Name)
	text = appendNumbers(text, float64(n.Pos.Line), float64(n.Pos.Column), n.Facets.Number, n.Facets.Angle, n.Facets.Size)
	for i, arg := range n.Args {
		text = appendValue(text, arg, digestDepth)
		if param := n.Op.Params[i]; arg.IsString() && (param == "file" || param == "filename") {
			file, _ := b.files.Asset(n.Pos, arg.Text()) // making the shape reports a failure
			text = b.appendFile(text, file)
		}
	}
	if n.Op == tree.Text || n.Op == tree.Text2025 {
		for _, font := range b.files.Fonts {
			text = b.appendFile(text, font)
		}
	}
	if len(text) > mostDigested {
		text = []byte(rand.Text())
	}
	for _, child := range n.Children {
		inner := b.digest(child)
		text = append(text, inner[:]...)
	}
	digest = sha256.Sum256(text)
	b.recall.digests[n] = digest
	return digest
}

func (b *Builder) appendFile(text []byte, file *input.File) []byte {
	digest, known := b.recall.files[file]
	if !known && file != nil {
		digest = sha256.Sum256(file.Data)
		b.recall.files[file] = digest
	}
	return append(text, digest[:]...)
}

func appendValue(text []byte, v value.Value, depth int) []byte {
	text = append(text, byte(v.Kind()))
	switch {
	case v.IsNumber():
		return appendNumbers(text, v.Float())
	case v.IsString():
		return appendText(text, v.Text())
	case v.IsList() && depth > 0:
		text = appendNumbers(text, float64(v.Len()))
		for _, item := range v.Items() {
			if len(text) <= mostDigested {
				text = appendValue(text, item, depth-1)
			}
		}
	case v.IsTrue():
		return append(text, 1)
	}
	return append(text, 0)
}

func appendText(text []byte, s string) []byte {
	return append(appendNumbers(text, float64(len(s))), s...)
}

func appendNumbers(text []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(x))
	}
	return text
}
