package table

// A Story is an experiment's place in the page that tells of several. All of it may be left out.
type Story struct {
	// Experiments with one Title are told together. One of them gives the Opening.
	Title   string `json:"title,omitempty"`
	Opening string `json:"opening,omitempty"`

	// Those with one Chapter stand under that heading. One of them gives its Introduction.
	Chapter      string `json:"chapter,omitempty"`
	Introduction string `json:"introduction,omitempty"`

	Order  int64  `json:"order,omitempty"`  // from 1; those without come last, by name
	Figure string `json:"figure,omitempty"` // the one that stands for the experiment; by default its first
	Lead   string `json:"lead,omitempty"`   // a caption, with which that figure opens the story
}
