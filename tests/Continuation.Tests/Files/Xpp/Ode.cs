using System.Text;
using Continuation.Expressions;
using Continuation.Files.Configs;
using Continuation.Files.Input;
using Continuation.Files.Xpp;

namespace Continuation.Tests.Files.Xpp;

/// <summary>Models in XPP's dialect, and what they mean.</summary>
internal static class Ode
{
    public const string MorrisLecar = """
        # A Morris-Lecar neuron with two Hopf points
        dV/dt=(I-gL*(v-EL)-gK*n*(v-EK)-ica)/C
        n'=phi*(gate(v,V3,V4)-n)*cosh((v-v3)/(2*v4))
        gate(v,half,width)=(1+tanh((v-half)/width))/2
        ica=gCa*gate(v,v1,v2)*(v-ECa)
        aux calcium=ica
        par I=100, gCa=4.4, V3=2, V4=30, phi=.04
        p C=20 gL=2 gK=8 EL=-60 EK=-84 ECa=120 \
          V1=-1.2,V2=18,
        init v=-30,n=0.1
        set rest {i=20,v=-50,total=50}
        @ total=400,dt=.25,xp=v,yp=n,xlo=-80,xhi=60
        done

        """;

    /// <summary>Every kind of line that we read.</summary>
    public const string Ring = """
        " a ring of cells
        par a=0.5,n=4
        par w[0..1]=2
        number scale=1e-1
        !b=a*2
        table k % 5 -2 2 exp(-t^2)*a
        f(u,v)=if(u>v)then(u-v)else(mod(u,3))
        total=sum(0,n-1)of(k(i'-1)*shift(x0,i'))
        x[0..3]'=-b*x[j]+f(total,[j])*scale+shift(w0,flr(t/9))
        %[1..2]
        y[j]'=k(x[j-1])-y[j]*(not(t<1)|(x0>2))
        init y[j]=[j*2]
        %
        x[0..3](0)=cos([j])
        aux P.E.=x0**2
        @ t0=1,total=3,trans=2,poimap=section,poivar=x1,poipln=.5,poisgn=-1,fold=y1
        @ range=1,rangeover=a,rangelow=0,rangehigh=1,rangestep=2
        d

        """;

    public static RunConfig Read(string text, string set = null) => Read(Encoding.UTF8.GetBytes(text), set);

    public static RunConfig Read(byte[] bytes, string set = null) => OdeReader.Read(SourceText.Decode("model.ode", bytes), set);

    public static double[] Rates(RunConfig config)
    {
        double[] rates = new double[config.Model.Variables.Count];
        var field = new VectorField(config.Model.System) { Time = config.Simulate.Schedule.Begin };
        field.Evaluate(config.FirstStart(), [.. config.Model.Parameters.Values], rates);
        return rates;
    }
}
