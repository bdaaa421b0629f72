/** Two determinants of the nodal matrix, by SymPy's elimination over a polynomial ring. It gives Y(s) alone. */
export const SYMPY = `
import sys
from sympy import Rational, Symbol, QQ, zeros
from sympy.polys.matrices import DomainMatrix

s = Symbol("s")
cards = [line.split() for line in open("deck.cir") if line[0] in "RLC"]
nodes = ["in"] + list(dict.fromkeys(node for card in cards for node in card[1:3] if node not in ("0", "in")))
size = len(nodes) + sum(card[0][0] == "L" for card in cards)
matrix, branch = zeros(size), len(nodes)
for name, first, second, text in cards:
    value = Symbol(name) if "symbolic" in sys.argv else Rational(text)
    ends = [(nodes.index(node), sign) for node, sign in ((first, 1), (second, -1)) if node != "0"]
    for row, sign in ends:
        if name[0] == "L":
            matrix[row, branch] = matrix[branch, row] = sign
            continue
        for column, other in ends:
            conductance = value if "symbolic" in sys.argv else 1 / value
            matrix[row, column] += sign * other * (s * value if name[0] == "C" else conductance)
    if name[0] == "L":
        matrix[branch, branch] = -s * value
        branch += 1
whole = DomainMatrix.from_Matrix(matrix)
print(whole.det(), "/", whole[1:, 1:].det())
`;

/** Reads the file and transforms it in windows of ten cycles, with no tracking and no decomposition. */
export const NUMPY = `
import numpy
table = numpy.loadtxt("long.csv", delimiter=",", skiprows=1)
for column in (1, 2):
    numpy.fft.rfft(table[:, column].reshape(-1, 2000))
`;
