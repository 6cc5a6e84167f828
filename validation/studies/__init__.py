"""Every function marked `@study` in a module of this folder is part of the suite.

    @study("Peak strength", Tier.QUICK, {"weak": Case("biaxial.cfg", {"KEY": "VALUE"})})
    def peak_strength(runs: Runs) -> Findings:
        '''What the report says about the study.'''
        yield Check("Peak", runs["weak"].load_curve().peak / 1e3, near(41.77, percent=0.5),
                    "Mohr-Coulomb closed form", unit="kN/m")
        yield Picture("Damage at the end", runs)
"""
