using Continuation.Cycles;
using Continuation.Equilibria;
using Continuation.Tracing;

namespace Continuation.Loci;

/// <summary>Takes an orbit from a slice into the plane, as the first point of its curve.</summary>
internal static class SliceStart
{
    /// <summary>The system of the site's curve, and the site as a solution of it; null if Newton's method fails.</summary>
    public static (LocusSystem System, CurvePoint Point)? At(Frame plane, Site site)
    {
        int held = ((OrbitSystem)site.Curve.Trace.System).Frame.Ranges[0].Name == plane.Ranges[0].Name ? 1 : 2;
        double[] OnSlice(CurvePoint point) => Vectors.Axis(point.U.Length, ^held);

        (OrbitFrame coordinates, CurvePoint guess) = Lifted(plane, site);
        LocusSystem system;
        if (site.Type is PointType.HOM or PointType.HET)
        {
            (system, guess) = AsLoop(coordinates, guess, site);
        }
        else
        {
            system = new CriticalCycleSystem(coordinates, OrbitCurves.KindOf(site.Type)!.Value);
        }

        return system.Start(guess, OnSlice) is { } start ? (system, start) : null;
    }

    /// <summary>The signature that the site has on its curve.</summary>
    public static double[] Signature(Frame plane, Site site)
    {
        IReadOnlyList<double> parameters = site.Mark.Solution!.Parameters;
        double[] signature = [.. site.Mark.Point.Signature[..^1], parameters[0] / plane.Width(0), parameters[1] / plane.Width(1)];
        return site.Type is not (PointType.HOM or PointType.HET) ? signature
            : Visits(site).Count > site.Mark.Equilibria.Count && At(plane, site) is var (_, lobe) ? lobe.Signature
            : LoopSystem.LoopSignature(signature, site.Mark.Equilibria);
    }

    /// <summary>
    /// Whether a loop's first saddle lies in an invariant face that the loop leaves. That saddle either attracts or repels across
    /// the face, so the loop cannot be homoclinic: it has another corner, to which it is not close yet.
    /// </summary>
    public static bool LeavesFace(Site site) =>
        ((OrbitSystem)site.Curve.Trace.System).Coordinates.Signs.Where((_, v) => site.Mark.Equilibria[0][v] == 0).Any(sign => sign != 0);

    /// <summary>The mesh points of each connection of a loop, from saddle to saddle, and whether it lies in an invariant face.</summary>
    public static List<(int[] Points, bool InFace)> Connections(Site site)
    {
        OrbitFrame coordinates = ((OrbitSystem)site.Curve.Trace.System).Coordinates;
        var itinerary = new Itinerary(coordinates, site.Mark.Point);
        List<(int Point, double[] State)> visits = Visits(site);
        int count = itinerary.Mesh.Count;
        List<(int[], bool)> connections = [];
        for (int i = 0; i < visits.Count; i++)
        {
            ((int from, double[] source), (int to, double[] target)) = (visits[i], visits[(i + 1) % visits.Count]);
            int[] points = [.. Enumerable.Range(from, ((to - from + count - 1) % count) + 2).Select(k => k % count)];
            bool InFace(int v) => coordinates.Signs[v] != 0 && source[v] == 0 && target[v] == 0
                && points.All(k => Math.Abs(itinerary.States[k][v]) < 0.3 * itinerary.States.Max(state => Math.Abs(state[v])));
            connections.Add((points, Enumerable.Range(0, coordinates.Dimension).Any(InFace)));
        }

        return connections;
    }

    /// <summary>The mesh point of each of a loop's visits to its saddles, in order of time.</summary>
    private static List<(int Point, double[] State)> Visits(Site site)
    {
        var itinerary = new Itinerary(((OrbitSystem)site.Curve.Trace.System).Coordinates, site.Mark.Point);
        IEnumerable<double[]> saddles = site.Mark.Equilibria.Select(u => u[..^1]);
        return [.. saddles.SelectMany(state => itinerary.Visits(state).Select(k => (k, state))).OrderBy(visit => visit.k)];
    }

    /// <summary>The orbit with both parameters. A face that is invariant on the slice alone is no face of the plane.</summary>
    private static (OrbitFrame Coordinates, CurvePoint Guess) Lifted(Frame plane, Site site)
    {
        OrbitFrame old = ((OrbitSystem)site.Curve.Trace.System).Coordinates;
        CurvePoint point = site.Mark.Point;
        int n = plane.Dimension, stride = ((Mesh)point.Grid!).Stride;
        int along = old.Frame.Ranges[0].Name == plane.Ranges[0].Name ? 0 : 1;
        var faces = new Faces(plane);
        bool[] pinned = faces.Pinned(old.ToWorking(point.U.AsSpan(n * stride)), v => !old.Pinned[v]);
        int[] signs = [.. old.Signs.Select((sign, v) => faces.IsInvariant(v, 0) ? sign : 0)];
        double[] u = [.. point.U[..^1], .. old.Frame.Varied(point.U.AsSpan(^1))], tangent = [.. point.Tangent[..^1], 0, 0];
        tangent[^(2 - along)] = point.Tangent[^1];
        foreach (int v in Enumerable.Range(0, n).Where(v => signs[v] != old.Signs[v]))
        {
            foreach (int i in Enumerable.Range(v * stride, stride).Append((n * stride) + v))
            {
                u[i] = old.ToWorking(v, u[i]);
                tangent[i] *= u[i];
            }
        }

        return (new OrbitFrame(plane, signs, pinned), new CurvePoint(u, tangent) { Grid = point.Grid, Spectrum = point.Spectrum });
    }

    private static (LoopSystem System, CurvePoint Guess) AsLoop(OrbitFrame coordinates, CurvePoint orbit, Site site)
    {
        var itinerary = new Itinerary(coordinates, orbit);
        List<(int Point, double[] State)> visits = Visits(site);
        Mesh mesh = itinerary.Mesh;
        int first = 0;
        int count = mesh.Count;
        int deciding = 0;
        bool open = site.Type == PointType.HET;
        if (open)
        {
            // Of two connections off the faces, the straighter may be an invariant line. It is opened far from both saddles.
            double Clearance(int k) => visits.Min(visit => itinerary.Distance(k, visit.State));
            double Detour(int[] points) => points.Zip(points[1..], (a, b) => Length(itinerary.States[a], itinerary.States[b])).Sum()
                / Length(itinerary.States[points[0]], itinerary.States[points[^1]]);
            int[][] ranked = [.. Connections(site).OrderBy(c => c.InFace).ThenByDescending(c => Detour(c.Points)).Select(c => c.Points)];
            (first, deciding) = (ranked[1].MaxBy(Clearance), ranked[0][0]);
        }
        else if (site.Type == PointType.HOM && visits.Count > 1)
        {
            // A figure of eight is two loops that a symmetry makes simultaneous. One of them is followed.
            first = visits[0].Point;
            count = visits[1].Point - visits[0].Point;
            visits = [visits[0]];
        }

        double elapsed = 0;
        double[] times = [0, .. Enumerable.Range(first, count).Select(k => elapsed += mesh.Width(k % mesh.Count))];
        var part = new Mesh(mesh.Scheme, Array.ConvertAll(times, time => time / elapsed));
        var spline = new Spline(mesh, coordinates.Dimension, orbit.U);
        double[] u = part.Fill(
            coordinates.Dimension,
            (time, state) => spline.Evaluate((mesh.Times[first] + (time * elapsed)) % 1, state),
            [orbit.U[^3] + Math.Log(elapsed), .. orbit.U[^2..]]);

        var system = new LoopSystem(coordinates, open);
        double TimeOf(int point) => part.Times[(point - first + mesh.Count) % mesh.Count];
        Passage PassageAt(double[] state, double time) => new(state, time, 0, []) { IsLate = open && time > TimeOf(deciding) };
        Passage[] passages = [.. visits.Select(visit => PassageAt(visit.State, TimeOf(visit.Point)))];
        return (system, system.Passing(new CurvePoint(u, u) { Grid = part }, passages));
    }

    private static double Length(double[] a, double[] b) => Algebra.Spans.Norm(Vectors.Combine(1, a, -1, b));
}
