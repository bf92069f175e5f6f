using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SvFilter.Multivariate;

/// <summary>A small square matrix. Methods work in place; operators allocate, and serve outside the loops.</summary>
/// <remarks>
/// A fit inverts and multiplies millions of these, most often of order 2 to 5, where a general library spends its time
/// on calls and allocation. Rows are padded with zeros to whole vectors, and lanes are never summed across, so results
/// depend neither on alignment nor on the instruction set.
/// </remarks>
internal sealed class Square
{
    private const int Lanes = 4;

    private readonly Vector256<double>[] _cells;
    private readonly int _width;

    public Square(int size)
    {
        Size = size;
        _width = (size + Lanes - 1) / Lanes;
        _cells = new Vector256<double>[size * _width];
    }

    public int Size { get; }

    public Square Transposed => Of(Size, (i, j) => this[j, i]);

    public ref double this[int row, int column] => ref Row(row)[column];

    public static Square operator +(Square a, Square b) => Of(a.Size, (i, j) => a[i, j] + b[i, j]);

    public static Square operator -(Square a, Square b) => Of(a.Size, (i, j) => a[i, j] - b[i, j]);

    public static Square operator *(double scale, Square a) => Of(a.Size, (i, j) => scale * a[i, j]);

    public static Square operator *(Square a, Square b)
    {
        var product = new Square(a.Size);
        product.SetProduct(a, b);
        return product;
    }

    public static Square Identity(int size) => Of(size, (i, j) => i == j ? 1 : 0);

    public static Square Of(double[][] rows) => Of(rows.Length, (i, j) => rows[i][j]);

    public static Square Of(int size, Func<int, int, double> cell)
    {
        var square = new Square(size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                square[i, j] = cell(i, j);
            }
        }

        return square;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Vector256<double>, double>(ref _cells[row * _width]), Size);

    public double[][] ToRows() => [.. Enumerable.Range(0, Size).Select(i => Row(i).ToArray())];

    public void Clear() => _cells.AsSpan().Clear();

    public void Set(Square other) => other._cells.AsSpan().CopyTo(_cells);

    public void SetSum(Square a, Square b)
    {
        for (var i = 0; i < _cells.Length; i++)
        {
            _cells[i] = a._cells[i] + b._cells[i];
        }
    }

    public void Add(Square other, double scale = 1)
    {
        for (var i = 0; i < _cells.Length; i++)
        {
            _cells[i] += other._cells[i] * scale;
        }
    }

    /// <summary>Subtracts the product of two matrices taken cell by cell.</summary>
    public void SubtractCellwise(Square a, Square b)
    {
        for (var i = 0; i < _cells.Length; i++)
        {
            _cells[i] -= a._cells[i] * b._cells[i];
        }
    }

    public void AddToDiagonal(double value)
    {
        for (var i = 0; i < Size; i++)
        {
            this[i, i] += value;
        }
    }

    /// <summary>Becomes a·b. Neither may be this matrix.</summary>
    public void SetProduct(Square a, Square b) => SetProduct(a, a._width * Lanes, 1, b);

    /// <summary>Becomes a′·b. Neither may be this matrix.</summary>
    public void SetTransposedProduct(Square a, Square b) => SetProduct(a, 1, a._width * Lanes, b);

    /// <summary>Adds this matrix times <paramref name="x"/> to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTimes(ReadOnlySpan<double> x, Span<double> sum)
    {
        for (var i = 0; i < sum.Length; i++)
        {
            var row = Row(i);
            var total = sum[i];
            for (var j = 0; j < row.Length; j++)
            {
                total += row[j] * x[j];
            }

            sum[i] = total;
        }
    }

    /// <summary>The sum of the products of like cells.</summary>
    public double Dot(Square other)
    {
        var sum = Vector256<double>.Zero;
        for (var i = 0; i < _cells.Length; i++)
        {
            sum += _cells[i] * other._cells[i];
        }

        return sum[0] + sum[1] + sum[2] + sum[3];
    }

    public double Trace()
    {
        var sum = 0.0;
        for (var i = 0; i < Size; i++)
        {
            sum += this[i, i];
        }

        return sum;
    }

    /// <summary>Inverts in place, by Gauss–Jordan steps down the diagonal.</summary>
    /// <returns>
    /// The log determinant; NaN if a pivot is not positive, as when a matrix is not positive definite.
    /// </returns>
    public double Invert()
    {
        var width = _width;
        ref var cells = ref MemoryMarshal.GetArrayDataReference(_cells);
        var logDeterminant = 0.0;
        var product = 1.0;
        for (var p = 0; p < Size; p++)
        {
            ref var pivotRow = ref Unsafe.Add(ref cells, p * width);
            var pivot = Unsafe.Add(ref Unsafe.As<Vector256<double>, double>(ref pivotRow), p);
            if (!(pivot > 0))
            {
                return double.NaN;
            }

            product *= pivot;
            if (product is < 1e-100 or > 1e100)
            {
                logDeterminant += Math.Log(product);
                product = 1;
            }

            // Column p is replaced by that of the identity through a mask: storing one cell would stall the loads.
            var home = p / Lanes;
            var column = Vector256.Equals(Vector256<double>.Indices, Vector256.Create((double)(p % Lanes)));
            ref var own = ref Unsafe.Add(ref pivotRow, home);
            own = Vector256.ConditionalSelect(column, Vector256<double>.One, own);
            var reciprocal = 1 / pivot;
            for (var v = 0; v < width; v++)
            {
                Unsafe.Add(ref pivotRow, v) *= reciprocal;
            }

            for (var i = 0; i < Size; i++)
            {
                if (i == p)
                {
                    continue;
                }

                ref var row = ref Unsafe.Add(ref cells, i * width);
                var factor = Vector256.Create(Unsafe.Add(ref Unsafe.As<Vector256<double>, double>(ref row), p));
                Unsafe.Add(ref row, home) = Vector256.AndNot(Unsafe.Add(ref row, home), column);
                for (var v = 0; v < width; v++)
                {
                    Unsafe.Add(ref row, v) -= factor * Unsafe.Add(ref pivotRow, v);
                }
            }
        }

        return logDeterminant + Math.Log(product);
    }

    /// <summary>The inverse of a positive definite matrix, or of its Cholesky factor.</summary>
    public Square Inverse(out double logDeterminant)
    {
        var inverse = new Square(Size);
        inverse.Set(this);
        logDeterminant = inverse.Invert();
        return inverse;
    }

    /// <summary>Becomes the lower triangle L with L·L′ = a. False if a is not positive definite.</summary>
    public bool TrySetCholesky(Square a)
    {
        Clear();
        for (var i = 0; i < Size; i++)
        {
            var row = Row(i);
            for (var j = 0; j <= i; j++)
            {
                var other = Row(j);
                var rest = a[i, j];
                for (var k = 0; k < j; k++)
                {
                    rest -= row[k] * other[k];
                }

                row[j] = i == j ? Math.Sqrt(rest) : rest / other[j];
            }

            if (!(row[i] > 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Cholesky factor, or null if this matrix is not positive definite.</summary>
    public Square? Cholesky()
    {
        var factor = new Square(Size);
        return factor.TrySetCholesky(this) ? factor : null;
    }

    private void SetProduct(Square a, int rowStep, int columnStep, Square b)
    {
        var (size, width) = (Size, _width);
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Size, size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Size, size);
        ref var left = ref Unsafe.As<Vector256<double>, double>(ref MemoryMarshal.GetArrayDataReference(a._cells));
        ref var right = ref MemoryMarshal.GetArrayDataReference(b._cells);
        for (var i = 0; i < size; i++)
        {
            for (var v = 0; v < width; v++)
            {
                var sum = Vector256<double>.Zero;
                for (var j = 0; j < size; j++)
                {
                    sum += Unsafe.Add(ref right, j * width + v) * Unsafe.Add(ref left, i * rowStep + j * columnStep);
                }

                _cells[i * width + v] = sum;
            }
        }
    }
}
