using Continuation.Loci;
using Continuation.Tracing;

namespace Continuation.Diagrams;

/// <summary>The places in a plane where curves meet in a way that has no label.</summary>
internal sealed class Junctions
{
    /// <summary>The junctions around which further slices are laid.</summary>
    private const int MostSearched = 12;

    private const string Unlabelled =
        "Curves meet in a way that only an invariant face, a symmetry or a one-way coupling allows, and that has no label";

    private readonly List<(Curve Curve, int Row)> rows = [];
    private readonly List<double[]> searched = [];

    public void Add(Curve curve, int row) => rows.Add((curve, row));

    /// <summary>No normal form tells which curves leave a junction, so slices close to it do. Each place gets them once.</summary>
    public IEnumerable<FurtherSlice> NewSlicesAround(Frame plane, Mark mark) =>
        searched.Count < MostSearched && AddIfNew(searched, plane, mark) ? FurtherSlice.Around(plane, mark.Point.U) : [];

    /// <summary>Links each junction to the point that is <paramref name="known"/> at its signature, or else notes it as a doubt.</summary>
    public void Report(Frame plane, Atlas atlas, Func<double[], Site?> known)
    {
        List<double[]> reported = [];
        foreach ((Curve curve, int row) in rows)
        {
            Mark mark = curve.Trace.Rows[row];
            curve.Sites[row] = known(mark.Point.Signature);
            if (curve.Sites[row] is null && AddIfNew(reported, plane, mark))
            {
                atlas.Doubts.Add((Unlabelled, Roughly(plane, mark)));
            }
        }
    }

    /// <summary>Adds the mark's place to the list, unless it is there already or lies on the plane's edge.</summary>
    private static bool AddIfNew(List<double[]> places, Frame plane, Mark mark)
    {
        double[] place = mark.Point.Signature[^2..];
        if (LocusSeed.IsOnEdge(plane, mark.Point.U) || places.Exists(other => CurvePoint.Distance(other, place) <= Junction.Contact))
        {
            return false;
        }

        places.Add(place);
        return true;
    }

    /// <summary>A place, with no more digits than a junction has.</summary>
    private static string Roughly(Frame plane, Mark mark)
    {
        double Rounded(double value, int k)
        {
            // Adding zero turns −0 into 0.
            double unit = Math.Pow(10, Math.Floor(Math.Log10(Junction.Contact * plane.Width(k))));
            return (Math.Round(value / unit) * unit) + 0.0;
        }

        return plane.Where([.. mark.Solution!.Parameters.Select(Rounded)]);
    }
}
