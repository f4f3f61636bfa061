"""The macro-economic slide (マクロ経済スライド): benefits are slowed until the finances balance at the horizon.

`flows` describes a scheme before any slide, `rules` the law and `adjustment` the ratio R(K, N, X). `solver` finds the
end year with `search` and returns a `solution`.

The method is the ministry's: 厚生労働省「給付水準調整期間及び給付水準調整後の給付費等の将来推計」(2004).

The same code solves one economy or many random paths at once. With paths, a yearly series is indexed [path, year], a
table [year, age, path], and a single figure such as an end [path]. So `series.T` lines up with a table's rows.
"""
