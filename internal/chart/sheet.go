package chart

import (
	"image"
	"image/color"
	"image/draw"
	"slices"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/inconsolata"
	"golang.org/x/image/math/fixed"
)

// A Panel is a picture with a label under it.
type Panel struct {
	Label string
	Image image.Image
}

// A Section is a group of panels under a heading, which may be empty.
type Section struct {
	Heading string
	Panels  []Panel
}

const (
	letterWidth, lineHeight = 8, 16 // of both faces
	gap                     = 12    // between panels, and around the sheet
	leading                 = 4     // between a panel and its text
)

var (
	regular, bold = inconsolata.Regular8x16, inconsolata.Bold8x16

	paper = color.RGBA{255, 255, 255, 255}
	ink   = color.RGBA{24, 24, 24, 255}
)

// Sheet lays the sections out on white, one below the other, with up to
// columns panels in a row. Panels are copied pixel for pixel, never scaled.
func Sheet(columns int, sections ...Section) *image.RGBA {
	var page layout
	for _, s := range sections {
		page.addSection(s, columns)
	}
	m := image.NewRGBA(image.Rect(0, 0, page.used.Max.X+gap, page.used.Max.Y+gap))
	fill(m, m.Rect, paper)
	for _, paint := range page.items {
		paint(m)
	}
	return m
}

// A layout collects what is to be drawn, until the sheet's size is known.
type layout struct {
	used  image.Rectangle
	items []func(m *image.RGBA)
}

func (l *layout) addSection(s Section, columns int) {
	top := l.used.Max.Y + gap
	if s.Heading != "" {
		l.addText(image.Pt(gap, top), s.Heading, bold)
		top += lineHeight + leading
	}
	width := 0
	for _, p := range s.Panels {
		width = max(width, p.Image.Bounds().Dx(), textWidth(p.Label))
	}
	for row := range slices.Chunk(s.Panels, columns) {
		for i, p := range row {
			l.addPanel(image.Pt(gap+i*(width+gap), top), p)
		}
		top = l.used.Max.Y + gap
	}
}

func (l *layout) addPanel(at image.Point, p Panel) {
	from := p.Image.Bounds()
	r := from.Sub(from.Min).Add(at)
	l.add(r, func(m *image.RGBA) { draw.Draw(m, r, p.Image, from.Min, draw.Over) })
	l.addText(image.Pt(at.X, r.Max.Y+leading), p.Label, regular)
}

func (l *layout) addText(at image.Point, s string, face font.Face) {
	r := image.Rect(0, 0, textWidth(s), lineHeight).Add(at)
	l.add(r, func(m *image.RGBA) { write(m, at, s, face) })
}

func (l *layout) add(r image.Rectangle, paint func(m *image.RGBA)) {
	l.used = l.used.Union(r)
	l.items = append(l.items, paint)
}

func textWidth(s string) int { return letterWidth * utf8.RuneCountInString(s) }

// write draws one line of text whose top left corner is at.
func write(m *image.RGBA, at image.Point, s string, face font.Face) {
	baseline := fixed.P(at.X, at.Y+face.Metrics().Ascent.Ceil())
	d := font.Drawer{Dst: m, Src: image.NewUniform(ink), Face: face, Dot: baseline}
	d.DrawString(s)
}
