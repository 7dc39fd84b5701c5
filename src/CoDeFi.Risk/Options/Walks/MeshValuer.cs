namespace CoDeFi.Risk.Options;

/// <summary>A one-factor piece with its surface. Safe to share between threads.</summary>
internal sealed class MeshValuer(Holding holding, Surface surface) : IPathValuer
{
    public string Currency => holding.Currency;

    public double Value => holding.Quantity * surface.Today;

    public void Walk(IScenarios scenarios, IPathRecorder recorder, Workspace scratch)
    {
        if (holding.Contract is SwaptionContract swaption)
        {
            SwaptionWalk.Run(swaption, surface, scenarios, recorder, scratch);
        }
        else
        {
            PriceWalk.Run((PriceContract)holding.Contract, surface, holding.Quantity, scenarios, recorder, scratch);
        }
    }
}
