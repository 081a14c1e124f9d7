"""Plain words for statistical terms, shown as tooltips."""

TERMS = {
    "Rank": "Only models with an ordinary fit are ranked.",
    "Status": "A model has no best fit if it only improves as a parameter runs off. It then gives no estimate.",
    "Score": "What the recommendation rests on: AICc, with the failures as the sample size. Lower is better.",
    "Standing": "The bounds of the answer cover the recommended model, the plausible ones, and any kept to be safe.",
    "Answer by": "An adopted model answers alone, and every page and report says so.",
    "Log-lik": (
        "Log-likelihood: how probable the model makes the data. Higher is better, but more parameters always raise it."
    ),
    "AIC": "Akaike's criterion: the fit, penalised for each parameter. Lower is better; a gap under 2 means little.",
    "AICc": "AIC with a heavier penalty for small samples, counting every unit, as other programs print it.",
    "BIC": "Like AIC, with a penalty that grows with the number of units.",
    "Weight": "Akaike weight: this model's share of the evidence among those ranked, by AIC.",
    "KS": "Kolmogorov-Smirnov: the largest gap between the model's survival curve and the data's.",
    "AD": "Anderson-Darling: the overall gap between model and data, with the tails weighted most.",
    "KS p": "How often data drawn from the model would fit it this badly. Below 0.05, doubt the model.",
    "AD p": "How often data drawn from the model would fit it this badly. Below 0.05, doubt the model.",
    "Std error": "Standard error: the typical sampling error of the estimate.",
    "Std error, δ held": "The paper's standard error, which treats δ as known and so understates the uncertainty.",
    "MC error": "The uncertainty due to the finite number of replications.",
    "MSE": "Mean squared error: variance plus squared bias.",
    "Bias": "The mean estimate less the true value.",
    "Coverage (%)": "How often the bounds held the true value. It should be near the confidence level.",
    "Upper ÷ lower": (
        "The median ratio of the upper bound to the lower: 2 means that the life is known within a factor of 2."
    ),
    "No estimate": "Samples in which the model had no best fit, or none at all. They are left out of the averages.",
    "Entry age": "The age at which a unit came under observation, if not new (left truncation).",
    "Count": "The number of units that each row stands for.",
    "Bounds": "How confidence bounds are computed. The small-sample likelihood ratio keeps its stated confidence best.",
    "Confidence": "How often bounds made this way hold the true value.",
    "δ of BBS": "δ sets the second peak. Free gives the best fit; the integer grid reproduces the paper.",
    "Method": (
        "Maximum likelihood uses all the information. Rank regression, for Weibull and lognormal, "
        "matches figures made that way."
    ),
    "Established": "What the data establish, allowing for the number of parts. Empty means that they cannot tell.",
    "Based on": "The model behind this part's B10 and forecast. A Weibull on under five failures says so.",
    "Seed": "The same seed gives the same random numbers, and so the same result.",
}
